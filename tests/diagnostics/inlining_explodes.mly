%token A
%start main
%%
main:
  ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A)
  ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A)
  ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A)
  ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A)
  ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A) ioption(A)
