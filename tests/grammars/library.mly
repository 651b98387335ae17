/* Every rule of the standard library, with types that are all inferred. */
%token <u8> N
%token A B S
%start options sequences right left trailing operations middle
%parameter <log: &mut Vec<&'static str>>
%%
options: a = option(N); S; b = ioption(N); S; c = boption(A); d = loption(N+) { (a, b, c, d) }
sequences:
  a = pair(N, N); b = separated_pair(N, S, N); c = preceded(A, N); d = terminated(N, B); e = delimited(A, N, B) { (a, b, c, d, e) }
right: a = N*; A; b = N+; A; c = separated_list(S, N); A; d = separated_nonempty_list(S, N) { (a, b, c, d) }
left:
  a = left_list(N); A; b = left_nonempty_list(N); A; c = left_separated_list(S, N); A; d = left_separated_nonempty_list(S, N)
  { (a, b, c, d) }
trailing: a = trailing_list(S, N); A; b = trailing_nonempty_list(S, N) { (a, b) }
operations: a = rev(N*); A; b = flatten(list(terminated(N*, S))); A; c = append(terminated(N*, S), N*) { (a, b, c) }
middle -> ():
  endrule(A { log.push("end") }); midrule(-> (): { log.push("middle") }); embedded(B); anonymous(B) { log.push("host") }
