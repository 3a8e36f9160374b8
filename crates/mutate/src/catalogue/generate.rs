//! Making the mutants, from the table of fields wherever that can be done.

use gs::Psm;
use gs::reg::{Address, Context, Field, Values};

use super::display::DisplayField;
use super::{Change, Edit, Form, Route, Rule, Stage, TagPart, User};

/// The features that a pair can lose: each is off when its field is neutral.
const FEATURES: &str = "PRIM.IIP PRIM.TME PRIM.FGE PRIM.ABE PRIM.FST TEX0.TCC TEX0.TFX TEX0.CSA \
    TEX1.MMAG TEX1.MXL CLAMP.WMS CLAMP.WMT TEXA.TA0 TEXA.AEM SCISSOR.SCAX1 SCANMSK.MSK TEST.ATE \
    TEST.AFAIL TEST.DATE TEST.DATM TEST.ZTST ALPHA.C PABE.PABE DTHE.DTHE COLCLAMP.CLAMP FBA.FBA \
    FRAME.FBMSK ZBUF.ZMSK";

/// The fields that say when a pair loses its feature, by each value but the neutral one.
const CONDITIONS: &str = "PRIM.KIND PRIM.IIP PRIM.TME PRIM.FGE PRIM.ABE PRIM.FST PRIM.CTXT \
    TEX0.PSM TEX0.TCC TEX0.TFX TEX1.MMAG CLAMP.WMS CLAMP.WMT TEXA.AEM TEST.ATE TEST.AFAIL \
    TEST.DATE TEST.ZTST ALPHA.C PABE.PABE DTHE.DTHE COLCLAMP.CLAMP FBA.FBA FRAME.PSM ZBUF.PSM \
    ZBUF.ZMSK";

/// These act when they are written, or choose the registers, and so are no part of a draw's state.
const NOT_DRAWN_WITH: &str = "PRIM.KIND PRIM.CTXT TEX0.CBP TEX0.CSM TEX0.CLD TEX1.MTBA";

pub(crate) fn all() -> Vec<Change> {
    let mut all = Vec::new();
    for field in Field::all() {
        all.extend(edits(field).into_iter().map(|edit| Change::Field(field, edit)));
    }
    registers(&mut all);
    for lost in fields(FEATURES) {
        for condition in fields(CONDITIONS).filter(|&condition| condition != lost) {
            let values = values(condition).filter(|&value| value != condition.neutral());
            all.extend(values.map(|value| Change::Pair(lost, condition, value)));
        }
    }
    gif(&mut all);
    for psm in Psm::ALL {
        for (user, axis) in [User::Texture, User::Upload].into_iter().flat_map(|u| [(u, 0), (u, 1)])
        {
            // Up to the bit that chooses the next page.
            let page: [u32; 2] = psm.page_size().into();
            all.extend(
                (0..=page[axis].ilog2()).map(|bit| Change::Coordinate(user, psm, axis, bit)),
            );
        }
        all.push(Change::NoCopy(psm));
    }
    let swaps = Stage::ALL.windows(2).map(|pair| (pair[1], pair[0]));
    all.extend(swaps.chain(Stage::LEAPS).map(|(moved, before)| Change::Order(moved, before)));
    all.extend(Rule::ALL.iter().copied().map(Change::Rule));
    all.extend(DisplayField::all().map(Change::Display));
    all
}

fn fields(names: &str) -> impl Iterator<Item = Field> {
    names.split_whitespace().map(|name| Field::named(name).expect("a field of the table"))
}

fn values(field: Field) -> impl Iterator<Item = u64> {
    (0..=field.max()).filter(move |&value| field.exists(value))
}

fn edits(field: Field) -> Vec<Edit> {
    let stuck = |bit| [false, true].map(|high| Edit::Stuck { bit, high });
    let mut edits: Vec<Edit> = (0..field.width()).flat_map(stuck).collect();
    if field.width() == 1 {
        return edits;
    }
    edits.push(Edit::Ignored);
    match field.values() {
        Values::Bits | Values::Float => {}
        Values::Choice(_) | Values::Format(..) | Values::UpTo(_) | Values::Log2Size => {
            for pair in values(field).collect::<Vec<_>>().windows(2) {
                edits.push(Edit::Taken { value: pair[0], taken_for: pair[1] });
                edits.push(Edit::Taken { value: pair[1], taken_for: pair[0] });
            }
        }
        _ => edits.extend([Edit::Plus, Edit::Minus]),
    }
    edits
}

fn registers(all: &mut Vec<Change>) {
    let drawn_with = gs::DrawState::default().registers();
    let is_drawn_with = |at: Address| drawn_with.iter().any(|r| r.0 == at.in_context(Context::One));
    for &address in Address::ALL {
        all.push(Change::Register(address, Route::Lost));
        if is_drawn_with(address.whole()) && address.whole() != Address::PRIM {
            all.push(Change::Register(address, Route::Waits));
        }
        let Some(context) = address.context() else { continue };
        all.extend(
            [Route::OtherContext, Route::BothContexts].map(|r| Change::Register(address, r)),
        );
        if address.whole() == address {
            all.extend(Field::at(address).map(|field| Change::Borrowed(field, context)));
        }
    }
    let with_effects = [Address::PRIM, Address::TEX0_1, Address::TEX2_1, Address::TRXDIR];
    all.extend(with_effects.map(|address| Change::Register(address, Route::NotRepeated)));

    let others: Vec<Field> = fields(NOT_DRAWN_WITH).collect();
    let state = drawn_with.iter().flat_map(|&(address, _)| Field::at(address));
    all.extend(state.filter(|field| !others.contains(field)).map(Change::Stale));
}

fn gif(all: &mut Vec<Change>) {
    for part in [TagPart::Nloop, TagPart::Prim, TagPart::Nreg] {
        all.extend((0..part.place().1).map(|bit| Change::Tag(part, bit)));
    }
    for form in [Form::Packed, Form::RegList] {
        for &address in Address::ALL.iter().filter(|address| address.0 < 0xE) {
            all.push(Change::Descriptor(form, address));
            if address.context().is_none() && address != Address::PRIM {
                let numbers = Field::at(address).filter(|field| field.values() != Values::Float);
                all.extend(numbers.map(|field| Change::Narrow(form, field)));
            }
        }
    }
}
