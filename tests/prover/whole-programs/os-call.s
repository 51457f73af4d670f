* args: --entry MAIN
* expect: proved
* why: A ProDOS MLI call, with its inline bytes, comes before the burst.
         ORG $2000
MAIN     JSR $BF00
         DFB $CA
         DA PARMS
         BCS :OUT
         LDX #$60
         JSR WRITE
:OUT     RTS
PARMS    DFB 4,1
         DA $4000,256,0
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X
         CMP $C08C,X
         LDY #8
         BIT $00
:NEXT    JSR :IDLE
         NOP
         NOP
         LDA #$D7
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE :NEXT
         JSR :IDLE
         JSR :IDLE
         LDA $C08E,X
         LDA $C08C,X
:IDLE    RTS
