/* The table settles its conflicts, and holds a twin that keeps them. */
%glr-parser
%token N
%%
s : a %dprec 1 | b %dprec 2 | s '+' s ;
a : N ;
b : N ;
