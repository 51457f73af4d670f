* args: --allow OPEN=write-start
* expect: violated
* why: Phase 1 is on at the first store, and --allow names that error. `allow` never silences an error.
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
