//! A comparison is only worth its draws if they change memory.

use gs::{Backend, BackendError, Command, Gs, Memory, Path};
use gs_random::{Flavour, Generator};

/// Notes whether a draw, and not just a transfer, has changed memory.
#[derive(Default)]
struct Witness {
    model: gs_soft::Plain,
    before: Memory,
    drew: bool,
}

impl Backend for Witness {
    fn load(&mut self, memory: &Memory) {
        self.model.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        let watch = !self.drew && matches!(command, Command::Draw(_));
        if watch {
            self.before.clone_from(self.model.memory().unwrap());
        }
        self.model.execute(command);
        self.drew |= watch && *self.model.memory().unwrap() != self.before;
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.model.memory()
    }
}

#[test]
fn most_draws_change_memory() {
    for flavour in Flavour::ALL {
        let mut drew = 0;
        for seed in 0..50 {
            let mut generator = Generator::new(flavour, seed);
            let mut gs = Gs::new(Witness::default());
            gs.backend().load(&generator.memory());
            for packet in generator.take(20) {
                gs.transfer(Path::Three, packet.as_bytes()).unwrap();
                drew += usize::from(std::mem::take(&mut gs.backend().drew));
            }
        }
        println!("{flavour:?}: {drew} of 1000");
        assert!(drew >= 750, "only {drew} of 1000 {flavour:?} draws changed memory");
    }
}

#[test]
fn a_seed_gives_the_same_packets_and_another_does_not() {
    for flavour in Flavour::ALL {
        let packets = |seed| Generator::new(flavour, seed).take(5).collect::<Vec<_>>();
        assert!(packets(1) == packets(1) && packets(1) != packets(2));
    }
}
