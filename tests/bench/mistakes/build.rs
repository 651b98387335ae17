fn main() {
    trilith_build::generate("java.mly");
}
