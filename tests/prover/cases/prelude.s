* Names and macros for every case.
Q6L      EQU $C08C
Q6H      EQU $C08D
Q7L      EQU $C08E
Q7H      EQU $C08F
WAIT     EQU $FCA8

* Takes ]1 cycles, 2 or more, and changes nothing.
PAD      MAC
         DO ]1&1
         JMP *+3
         LUP ]1-3/2
         NOP
         --^
         ELSE
         LUP ]1/2
         NOP
         --^
         FIN
         <<<

* Starts a burst with the nibble ]1, and ends 4 cycles after its store.
OPEN     MAC
         SEI
         LDA Q6H,X
         LDA Q7L,X
         LDA #]1
         STA Q7H,X
         CMP Q6L,X
         <<<

* Stores A in 5 cycles, and ends 4 after that.
NIB      MAC
         STA Q6H,X
         CMP Q6L,X
         <<<

* Ends a burst with the last nibble whole.
CLOSE    MAC
         PAD 24
         LDA Q7L,X
         RTS
         <<<

         ORG $800
