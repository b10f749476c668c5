%token NUMBER
%left '+'

%%

sum: sum '+' sum  { $$ = $1 + $3; }
   | '(' sum ')'  { $$ = $2; }
   | NUMBER
   ;
