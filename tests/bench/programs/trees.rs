// The start of each Rust peer in `src/trees.rs`, which describes the protocol.

fn serve(mut is_valid: impl FnMut(&str) -> bool) {
    let list = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let texts: Vec<String> = list.lines().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    for _ in std::io::stdin().lines() {
        let start = std::time::Instant::now();
        let valid = texts.iter().filter(|text| is_valid(text.trim_start_matches('\u{feff}'))).count();
        println!("{valid} {}", start.elapsed().as_secs_f64());
    }
}
