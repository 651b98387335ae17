%{
const TEXT: &str = "never closed;
%}
%%
