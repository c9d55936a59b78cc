//! Bulk work on characters.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::{Arguments, Function, Outcome, checked_range};
use crate::engine::action::AccessKind;
use crate::engine::{Machine, VmException};
use crate::program::Utf16;
use crate::program::operators::from_int;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "intern" => |machine, arguments| {
            let string = arguments.object(0)?;
            let text: Utf16 = machine.string_chars(string).ok_or_else(VmException::null_argument)?.into();
            Ok(machine.intern(&text, Some(string)).bits())
        },
        "hash" => |machine, arguments| {
            let array = arguments.object(0)?;
            machine.record_lent_elements(AccessKind::Read, array, 0..machine.state.heap.length(array));
            let text = machine.state.heap.elements::<u16>(array);
            Ok(text.iter().fold(0u32, |hash, &unit| hash.wrapping_mul(31).wrapping_add(unit.into())).into())
        },
        "mismatch" => mismatch,
        "indexOf" => index_of,
        "putDecimal" => put_decimal,
        "characterType" => |_, arguments| Ok(character_type(arguments.int(0)).into()),
        "changeCase" => change_case,
        _ => return None,
    })
}

fn position(found: Option<usize>) -> Outcome {
    Ok(found.map_or(from_int(-1), |index| index as u64))
}

fn mismatch(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let mut part = |index: usize| {
        let array = arguments.object(index)?;
        let range = checked_range(machine, array, arguments.int(index + 1), arguments.int(4))?;
        machine.record_lent_elements(AccessKind::Read, array, range.clone());
        Ok::<_, VmException>((array, range))
    };
    let (first, first_range) = part(0)?;
    let (second, second_range) = part(2)?;
    let first = &machine.state.heap.elements::<u16>(first)[first_range];
    let second = &machine.state.heap.elements::<u16>(second)[second_range];
    position(first.iter().zip(second).position(|(a, b)| a != b))
}

fn index_of(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let array = arguments.object(0)?;
    let heap = &machine.state.heap;
    let text = &heap.elements::<u16>(array)[checked_range(machine, array, 0, arguments.int(1))?];
    let part = heap.elements::<u16>(arguments.object(2)?);
    let from = (arguments.int(3).max(0) as usize).min(text.len());
    let Some(first) = part.first() else { return position(Some(from)) };
    position(
        text[from..].windows(part.len()).position(|window| window[0] == *first && window == part).map(|at| from + at),
    )
}

fn put_decimal(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let array = arguments.object(0)?;
    let value = arguments.long(2);
    let mut rest = value.unsigned_abs();
    let length = rest.checked_ilog10().unwrap_or(0) as i32 + 1 + i32::from(value < 0);
    let range = checked_range(machine, array, arguments.int(1), length)?;
    let target = &mut machine.state.heap.elements_mut::<u16>(array)[range.clone()];
    for unit in target.iter_mut().rev() {
        *unit = u16::from(b'0') + (rest % 10) as u16;
        rest /= 10;
    }
    if value < 0 {
        target[0] = b'-'.into();
    }
    Ok(range.end as u64)
}

fn change_case(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let change = if arguments.boolean(1) { str::to_uppercase } else { str::to_lowercase };
    let mut changed = Vec::new();
    let mut run = String::new();
    for decoded in char::decode_utf16(machine.state.heap.elements::<u16>(arguments.object(0)?).iter().copied()) {
        match decoded {
            Ok(character) => run.push(character),
            Err(lone) => {
                changed.extend(change(&run).encode_utf16());
                changed.push(lone.unpaired_surrogate());
                run.clear();
            }
        }
    }
    changed.extend(change(&run).encode_utf16());
    Ok(machine.new_chars(&changed)?.bits())
}

/// The numbers of `Character.getType`.
fn character_type(code_point: i32) -> u32 {
    /// Two letters for each number; Java skips 17.
    const CATEGORIES: &str =
        "Cn Lu Ll Lt Lm Lo Mn Me Mc Nd Nl No Zs Zl Zp Cc Cf -- Co Cs Pd Ps Pe Pc Po Sm Sc Sk So Pi Pf";
    let category = match char::from_u32(code_point.cast_unsigned()) {
        Some(character) => get_general_category(character),
        None if (0xD800..0xE000).contains(&code_point) => GeneralCategory::Surrogate,
        None => GeneralCategory::Unassigned,
    };
    CATEGORIES.split(' ').position(|name| name == category.abbreviation()).unwrap_or(0) as u32
}
