//! Finding a register's bits by its address, so that a mutant can change any field.

use gs::DrawState;
use gs::reg::{Address, Context, Field, Register, Registers};

fn address_of<R: Register>(_: &R, context: Context) -> Address {
    R::address(context)
}

macro_rules! slots {
    ($owner:ident, $context:expr, $($register:ident)+) => {
        [$((address_of(&$owner.$register, $context), &mut $owner.$register.0)),+]
    };
}

/// Calls `visit` with each register that a dump saves.
pub(super) fn each_saved(registers: &mut Registers, mut visit: impl FnMut(Address, &mut u64)) {
    let shared = slots!(registers, Context::One,
        prim prmodecont rgbaq st uv fog texclut texa fogcol scanmsk dimx dthe colclamp pabe
        bitbltbuf trxpos trxreg);
    shared.into_iter().for_each(|(address, bits)| visit(address, bits));
    visit(Address::PRMODE, &mut registers.prmode.0);
    for (own, &context) in registers.contexts.iter_mut().zip(Context::ALL) {
        let own = slots!(own, context,
            xyoffset tex0 tex1 clamp miptbp1 miptbp2 scissor alpha test fba frame zbuf);
        own.into_iter().for_each(|(address, bits)| visit(address, bits));
    }
}

fn slot(state: &mut DrawState, field: Field) -> &mut u64 {
    let all = slots!(state, Context::One,
        prim xyoffset scissor scanmsk tex0 tex1 clamp miptbp1 miptbp2 texa fogcol test alpha pabe
        dimx dthe colclamp fba frame zbuf);
    let wanted = field.address(Context::One);
    all.into_iter().find(|slot| slot.0 == wanted).expect("a field that draws use").1
}

pub(crate) fn read(mut state: DrawState, field: Field) -> u64 {
    field.read(*slot(&mut state, field))
}

pub(super) fn with(mut state: DrawState, field: Field, value: u64) -> DrawState {
    let bits = slot(&mut state, field);
    *bits = field.write(*bits, value);
    state
}
