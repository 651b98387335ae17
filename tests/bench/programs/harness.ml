(* The end of every OCaml program in a race. `src/race.rs` describes the protocol. *)

let () =
  let file = open_in_bin Sys.argv.(1) in
  let bytes = really_input_string file (in_channel_length file) in
  let number at = Int32.to_int (String.get_int32_le bytes at) in
  let tokens = Array.init (String.length bytes / 8) (fun i -> token (number (8 * i)) (number (8 * i + 4))) in
  let next = ref 0 and buffer = Lexing.from_string "" in
  let lexer _ = incr next; tokens.(!next - 1) in
  try
    while true do
      ignore (read_line ());
      let start = Unix.gettimeofday () and sum = ref 0 in
      next := 0;
      while !next < Array.length tokens do
        sum := !sum * 31 + Parser.whole_input lexer buffer
      done;
      Printf.printf "%d %.9f\n%!" (!sum land max_int) (Unix.gettimeofday () -. start)
    done
  with End_of_file -> ()
