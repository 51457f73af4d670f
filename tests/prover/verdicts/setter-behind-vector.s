* expect: any
* lists: only the program itself calls SET
* why: SET is seen only with its caller's arguments.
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
MAIN     LDA #4
         JMP (VEC)
VEC      DA SET
SET      STA MODE
         RTS
