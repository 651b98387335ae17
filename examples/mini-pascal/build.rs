use trilith_build::{Backend, Config};

fn main() {
    Config::new("src/parser.mly").name("lr").generate();
    Config::new("src/parser.mly")
        .name("ll1")
        .backend(Backend::Ll1)
        .generate();
}
