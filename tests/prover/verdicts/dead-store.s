* expect: not-violated
* why: The store to the count is dead.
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
SET      LDA #0
         BEQ OUT
         LDA #4
         STA MODE
OUT      RTS
