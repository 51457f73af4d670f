* expect: proved
* says: "name": "AGAIN"
* why: The burst lies in no subroutine, so it is proved from the instructions that alone lead up to it.
         ORG $800
MAIN     JSR IDLE
AGAIN    LDX $06
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         NOP
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LUP 1600
         NOP
         --^
         LDA $C000
         BMI OUT
         JMP MAIN
OUT      JMP ($3F0)
IDLE     RTS
