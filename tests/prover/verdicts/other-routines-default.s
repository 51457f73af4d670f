* expect: any
* lists: D = 0
* why: What SET leaves depends on D.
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
SET      SEC
         LDA #$10
         SBC #$0C
         STA MODE
         RTS
