* args: --entry MAIN --assume 'Y = 4'
* expect: not-proved
* why: Y = 4 is said of MAIN, which calls WRITE with Y = 5.
         ORG $800
MAIN     SEI
         LDX #$60
         INY
         JSR SUB
         JSR WRITE
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
SUB      JMP ($3F0)
WRITE    SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
:D       DEY
         BNE :D
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
