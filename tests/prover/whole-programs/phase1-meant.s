* args: --intend phase1
* expect: proved
* why: A SmartPort packet sent through a Disk II controller has phases 1 and 3 on by protocol.
         ORG $800
WRITE    SEI
         LDA $C083,X
         LDA $C087,X
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
OPEN     STA $C08F,X
         CMP $C08C,X
         LDY #8
         BIT $00
NEXT     JSR IDLE
         NOP
         NOP
         LDA #$D7
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE NEXT
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
