* expect: any
* lists: not followed
* why: Code that nothing leads to stores through a pointer.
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
         NOP
         LDA #<MODE
         STA 6
         LDA #>MODE
         STA 7
         LDY #0
         LDA #5
         STA (6),Y
         RTS
