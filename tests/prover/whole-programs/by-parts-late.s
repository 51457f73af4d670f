* expect: violated
* says: 33 cycles between nibbles
* why: by-parts.s with a cycle added, which is wrong whatever the menu passes.
         ORG $800
MAIN     NOP
         LUP 1600
         NOP
         --^
         LDA $C000
         BMI AGAIN
         JMP ($3F0)
AGAIN    LDX $06
         JSR WRITE
         JMP MAIN
         DS \
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         BIT $00
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
