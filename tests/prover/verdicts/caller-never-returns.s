* expect: not-proved
* why: MAIN changes a count and calls the entry in a loop that has no end.
         ORG $800
;@ entry
READ     LDA $C08C,X
         BPL READ
         STA 6
         LDY MODE
D        DEY
         BNE D
P        LDA $C08C,X
         BPL P
         STA 7
         RTS
MODE     DFB 1
MAIN     LDA #8
         STA MODE
         JSR READ
         JMP MAIN
