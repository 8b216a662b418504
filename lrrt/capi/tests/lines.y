/* Recovers as yacc does. */
%token WORD END
%%
lines : line | lines line ;
line  : WORD WORD END | error END ;
