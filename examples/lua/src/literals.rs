//! The values of numerals and strings, for the actions of the lexer.

use crate::ast::Number;

/// `?` in an action makes this an invalid token.
#[derive(Debug)]
pub struct Malformed;

pub fn number(text: &str) -> Result<Number, Malformed> {
    let Some(hex) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) else {
        return text
            .parse()
            .map(Number::Integer)
            .or_else(|_| text.parse().map(Number::Float))
            .map_err(|_| Malformed);
    };
    let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole
        .chars()
        .chain(fraction.chars())
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()
        .ok_or(Malformed)?;
    let power = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if digits.is_empty() || power.is_empty() || !power.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Malformed);
    }
    if hex == whole {
        return Ok(Number::Integer(
            digits.iter().fold(0_i64, |value, &digit| {
                value.wrapping_mul(16).wrapping_add(digit.into())
            }),
        ));
    }
    let scale = exponent.parse::<f64>().map_err(|_| Malformed)? - 4.0 * fraction.len() as f64;
    Ok(Number::Float(
        digits
            .iter()
            .fold(0.0, |value, &digit| value * 16.0 + f64::from(digit))
            * scale.exp2(),
    ))
}

/// How much of `rest` a long bracket takes, given its opening such as `[==[`.
pub fn long_bracket(opening: &str, rest: &str) -> Result<usize, Malformed> {
    rest.find(&opening.replace('[', "]"))
        .map(|start| start + opening.len())
        .ok_or(Malformed)
}

/// Every kind of line end is a newline, and one at the very start does not count.
pub fn long_string(text: &str) -> Vec<u8> {
    let bracket = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let (mut rest, mut bytes) = (&text.as_bytes()[bracket..text.len() - bracket], Vec::new());
    take_newline(&mut rest);
    while let [first, others @ ..] = rest {
        if take_newline(&mut rest) {
            bytes.push(b'\n');
        } else {
            bytes.push(*first);
            rest = others;
        }
    }
    bytes
}

fn take_newline(rest: &mut &[u8]) -> bool {
    let ([b'\r', b'\n', after @ ..] | [b'\n', b'\r', after @ ..] | [b'\n' | b'\r', after @ ..]) =
        *rest
    else {
        return false;
    };
    *rest = after;
    true
}

/// Takes up to `most` digits, and at least `fewest`.
fn take_digits(rest: &mut &[u8], radix: u32, fewest: usize, most: usize) -> Result<u32, Malformed> {
    let digits: Vec<u32> = rest
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(radix))
        .collect();
    *rest = &rest[digits.len()..];
    let value = digits.iter().try_fold(0_u32, |value, &digit| {
        value.checked_mul(radix)?.checked_add(digit)
    });
    value.filter(|_| digits.len() >= fewest).ok_or(Malformed)
}

pub fn short_string(text: &str) -> Result<Vec<u8>, Malformed> {
    let (mut rest, mut bytes) = (
        &text.as_bytes()[1..text.len() - 1],
        Vec::with_capacity(text.len()),
    );
    while let Some(plain) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend_from_slice(&rest[..plain]);
        rest = &rest[plain + 1..];
        match *rest {
            [b'\n' | b'\r', ..] => bytes.extend(take_newline(&mut rest).then_some(b'\n')),
            [b'0'..=b'9', ..] => bytes.push(
                take_digits(&mut rest, 10, 1, 3)?
                    .try_into()
                    .map_err(|_| Malformed)?,
            ),
            [b'u', b'{', ..] => {
                rest = &rest[2..];
                encode(take_digits(&mut rest, 16, 1, usize::MAX)?, &mut bytes)?;
                rest = rest.strip_prefix(b"}").ok_or(Malformed)?;
            }
            [letter, ..] => {
                rest = &rest[1..];
                match letter {
                    b'x' => bytes.push(take_digits(&mut rest, 16, 2, 2)? as u8),
                    b'z' => {
                        rest = &rest[rest
                            .iter()
                            .take_while(|byte| b" \t\n\r\x0b\x0c".contains(byte))
                            .count()..]
                    }
                    b'\\' | b'"' | b'\'' => bytes.push(letter),
                    _ => bytes.push(
                        7 + b"abtnvfr"
                            .iter()
                            .position(|&known| known == letter)
                            .ok_or(Malformed)? as u8,
                    ),
                }
            }
            [] => return Err(Malformed),
        }
    }
    bytes.extend_from_slice(rest);
    Ok(bytes)
}

/// UTF-8 as it was first defined, for anything below 2^31.
fn encode(code: u32, bytes: &mut Vec<u8>) -> Result<(), Malformed> {
    let more = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000, 0x8000_0000]
        .iter()
        .position(|&bound| code < bound)
        .ok_or(Malformed)?;
    let mark = if more == 0 { 0 } else { 0xff << (7 - more) };
    bytes.push(mark | (code >> (6 * more)) as u8);
    bytes.extend(
        (0..more)
            .rev()
            .map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f),
    );
    Ok(())
}
