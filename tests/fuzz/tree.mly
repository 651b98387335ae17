/* It is added to each grammar that `parsers.rs` tries. */
%tree
%%
