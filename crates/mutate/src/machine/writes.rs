//! Register writes, turned into those that make a correct GS do what the mutated one does.

use std::rc::Rc;

use gs::gif::Sink;
use gs::reg::*;
use gs::{Packet, Psm};

use super::{Changes, slots};
use crate::catalogue::Rule::*;
use crate::catalogue::{Change, Route};

pub(super) struct Writes {
    changes: Rc<Changes>,
    out: Packet,
    /// What was last sent to each address.
    sent: [Option<u64>; 256],
    /// The writes that wait for PRIM.
    waiting: Vec<(Address, u64)>,
    /// An upload has begun, and none of its data has come.
    expects_data: bool,
}

fn twin(address: Address) -> Address {
    address.context().map_or(address, |own| address.in_context(Context::ALL[1 - own as usize]))
}

impl Writes {
    pub(super) fn new(changes: Rc<Changes>) -> Self {
        let (out, waiting) = Default::default();
        Self { changes, out, sent: [None; 256], waiting, expects_data: false }
    }

    pub(super) fn take(&mut self) -> Packet {
        std::mem::take(&mut self.out)
    }

    /// Mutates saved registers, as if each had been written.
    pub(super) fn restore(&mut self, registers: &mut Registers) {
        slots::each_saved(registers, |address, bits| {
            self.sent[usize::from(address.0)] = Some(*bits)
        });
        slots::each_saved(registers, |address, bits| {
            let lost = self.changes.acts(Change::Register(address, Route::Lost));
            *bits = if lost { 0 } else { self.misread(address, *bits) };
        });
    }

    pub(super) fn restart_upload(&mut self) {
        if self.last(Address::TRXDIR) == Some(Direction::Upload as u64) {
            self.out.write(Address::TRXDIR, Direction::Upload as u64);
        }
    }

    fn last(&self, address: Address) -> Option<u64> {
        self.sent[usize::from(address.0)]
    }

    fn misread(&self, address: Address, value: u64) -> u64 {
        let misread = self.changes.list.iter().fold(value, |value, change| match *change {
            Change::Field(field, edit)
                if Context::ALL.iter().any(|&c| field.address(c) == address) =>
            {
                edit.apply(field, value)
            }
            Change::Borrowed(field, context) if field.address(context) == address => {
                field.write(value, field.read(self.last(twin(address)).unwrap_or(0)))
            }
            _ => value,
        });
        self.changes.note(misread != value);
        misread
    }

    /// A field that one context borrows follows the other's at once.
    fn lend(&mut self, address: Address) {
        let borrower = twin(address);
        let borrows = |change: &Change| matches!(*change, Change::Borrowed(field, context) if field.address(context) == borrower);
        if self.changes.list.iter().any(borrows) {
            let mut value = self.misread(borrower, self.last(borrower).unwrap_or(0));
            if borrower.in_context(Context::One) == Address::TEX0_1 {
                value = Tex0(value).with_cld(Cld::Keep).0;
            }
            self.out.write(borrower, value);
        }
    }

    fn deliver(&mut self, address: Address, value: u64) {
        let has = |rule| self.changes.has(rule);
        let unlatched = match address {
            Address::BITBLTBUF => has(BuffersUnlatched),
            Address::TRXPOS => has(PositionUnlatched),
            Address::TRXREG => has(SizeUnlatched),
            _ => false,
        };
        let target = match address {
            Address::XYZ3 if has(Xyz3Draws) => Address::XYZ2,
            Address::XYZF3 if has(Xyzf3Draws) => Address::XYZF2,
            Address::TEX2_1 | Address::TEX2_2 if has(Tex2Whole) => address.whole(),
            Address::TRXDIR if TrxDir(value).xdir() == Direction::Idle && has(IdleIgnored) => {
                return;
            }
            Address::TEX0_1 | Address::TEX0_2 if has(DirectLoads) => {
                if !Tex0(value).psm().is_indexed() {
                    self.out.write(address, Tex0(value).with_psm(Psm::T8).0);
                }
                address
            }
            Address::HWREG if has(HwregRestarts) => {
                self.restart_upload();
                address
            }
            _ => address,
        };
        self.out.write(target, value);
        if unlatched && self.expects_data {
            self.restart_upload();
        }
    }
}

impl Sink for Writes {
    fn write(&mut self, address: Address, value: u64) {
        let repeated = self.sent[usize::from(address.0)].replace(value) == Some(value);
        self.expects_data |= address == Address::TRXDIR;
        let value = self.misread(address, value);
        let route = self.changes.list.iter().find_map(|change| match *change {
            Change::Register(own, route) if own == address => Some(route),
            _ => None,
        });
        self.changes.note(route.is_some());
        if address == Address::PRIM {
            std::mem::take(&mut self.waiting)
                .into_iter()
                .for_each(|(at, bits)| self.deliver(at, bits));
        }
        match route {
            Some(Route::Lost) => {}
            Some(Route::NotRepeated) if repeated => {}
            Some(Route::OtherContext) => self.deliver(twin(address), value),
            Some(Route::BothContexts) => {
                self.deliver(twin(address), value);
                self.deliver(address, value);
            }
            Some(Route::Waits) => self.waiting.push((address, value)),
            Some(Route::NotRepeated) | None => self.deliver(address, value),
        }
        if self.changes.list.iter().any(|change| matches!(change, Change::Borrowed(..))) {
            self.lend(address);
        }
    }

    fn image(&mut self, data: &[u8]) {
        self.expects_data = false;
        self.out.image(data);
    }
}
