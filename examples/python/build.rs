fn main() {
    trilith_build::generate("src/parser.mly");
}
