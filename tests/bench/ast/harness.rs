// The start of every program that reads texts. `src/race.rs` describes the protocol, but the input is texts with a
// record separator between them. A round parses each valid one, and drops its tree.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

fn main() {
    let file = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let mut texts = Vec::new();
    let mut checksum = 0_u64;
    for text in file.split('\u{1e}') {
        if let Some(tree) = parse(text) {
            checksum = checksum.rotate_left(5) ^ BuildHasherDefault::<DefaultHasher>::new().hash_one(&tree);
            texts.push(text);
        }
    }
    assert!(!texts.is_empty());
    for _ in std::io::stdin().lines() {
        let start = std::time::Instant::now();
        for text in &texts {
            std::hint::black_box(parse(text));
        }
        println!("{} {}", checksum >> 2, start.elapsed().as_secs_f64());
    }
}
