%token STOP 0 "end of file"
%token WORD
%%
text : WORD STOP | WORD WORD ;
