// The start of every Rust program in a race. `src/race.rs` describes the protocol.

type Spanned<T> = (usize, T, usize);

#[inline(always)]
fn mix(left: i64, right: i64) -> i64 {
    left.wrapping_mul(31).wrapping_add(right)
}

/// The sentences of the input file, with each token made from its kind and its value.
fn sentences<T>(token: impl Fn(i32, i64) -> T) -> Vec<Vec<Spanned<T>>> {
    let bytes = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
    let numbers = bytes.as_chunks().0.iter().map(|&number| i32::from_le_bytes(number)).collect::<Vec<_>>();
    let sentence = |records: &[[i32; 2]]| {
        let placed = |(index, &[kind, value]): (usize, &[i32; 2])| (2 * index, token(kind, value.into()), 2 * index + 1);
        records[..records.len() - 1].iter().enumerate().map(placed).collect()
    };
    numbers.as_chunks().0.split_inclusive(|&[kind, _]| kind < 0).map(sentence).collect()
}

fn serve<S>(sentences: &[S], parse: impl Fn(&S) -> Option<i64>) {
    for _ in std::io::stdin().lines() {
        let start = std::time::Instant::now();
        let sum = sentences.iter().fold(0, |sum, sentence| mix(sum, parse(sentence).expect("the input is valid")));
        println!("{} {}", sum & (i64::MAX >> 1), start.elapsed().as_secs_f64());
    }
}
