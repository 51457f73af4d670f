* expect: not-violated
* why: The only caller passes slot 6, which is also the one that the writer strobes.
         ORG $800
MAIN     LDX #$60
         JSR WRITE
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C0EC
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
