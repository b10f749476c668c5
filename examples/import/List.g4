grammar List;

list : '[' (items+=item (COMMA items+=item)*)? ']' EOF ;
item : NUMBER | '[' item ']' ;

COMMA  : ',' ;
NUMBER : [0-9]+ ;
SPACE  : ' '+ -> skip ;
