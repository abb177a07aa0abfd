/* The language of xl.cfg, xl.conf and pool configs. */
grammar XlConfig;

/* A file is a series of these. ConfigParser calls this rule once for each, so that it can go on after an error. */
statement  : assignment? (NEWLINE | SEMICOLON | EOF) ;
assignment : IDENT operator=(EQUALS | PLUS_EQUALS) value ;
value      : atom=(STRING | NUMBER) | list ;
list       : OPEN NEWLINE* (value NEWLINE* (COMMA NEWLINE* value NEWLINE*)* (COMMA NEWLINE*)?)? CLOSE ;

EQUALS      : '=' ;
PLUS_EQUALS : '+=' ;
OPEN        : '[' ;
CLOSE       : ']' ;
COMMA       : ',' ;
SEMICOLON   : ';' ;
IDENT       : [a-z] [._0-9a-z]* ;

/* Whether it is a valid number is decided only when a key is read as one. */
NUMBER : [0-9] [0-9a-fx]* ;
STRING : '"' (~["\\\n] | '\\' ~'\n')* '"' | '\'' (~['\\\n] | '\\' ~'\n')* '\'' ;

/* A comment needs its line end: one that ends the file without it is an error in xl too. */
NEWLINE : ('#' ~'\n'*)? '\n' ;
BLANK   : [ \t]+ -> skip ;

/* ConfigParser extends this to the end of the word, reports it and drops it. */
STRAY : . ;
