// The program that `run` adds to both copies of a crate, after a function `parse` for that crate.

/// `show FILE` prints the outcome of each text of a file. `time FILE` prints the least time for all, in nanoseconds.
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let file = std::fs::read_to_string(&arguments[2]).unwrap();
    let texts: Vec<&str> = file.split('\u{1e}').collect();
    if arguments[1] == "show" {
        for text in &texts {
            parse(text, &mut |outcome| println!("{}", format!("{outcome:?}").replace('\n', " ")));
        }
        return;
    }
    let time_all = |_| {
        let start = std::time::Instant::now();
        for text in &texts {
            parse(text, &mut |outcome| _ = std::hint::black_box(outcome));
        }
        start.elapsed().as_nanos()
    };
    println!("{}", (0..10).map(time_all).min().unwrap());
}
