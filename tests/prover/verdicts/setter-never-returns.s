* expect: not-proved
* why: A routine changes a count and then loops for ever, as one does that waits for interrupts.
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
MAIN     LDA #5
         STA MODE
         CLI
HANG     JMP HANG
