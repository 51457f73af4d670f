* expect: not-proved
* why: The writer is hooked on COUT, and is called while a count is changed.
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
MAIN     LDA #<WRITE
         STA $36
         LDA #>WRITE
         STA $37
         INC MODE
         LDA #$C1
         JSR $FDED
         DEC MODE
         RTS
