* expect: any
* lists: entered with A = 4
* why: The proof holds only while SET keeps its own fact.
         ORG $800
;@ entry
WRITE    LDY MODE
         SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
DLY      DEY
         BNE DLY
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
MODE     DFB 4
;@ entry
;@ assume A = 4
SET      STA MODE
         RTS
