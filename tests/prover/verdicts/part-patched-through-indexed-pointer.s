* expect: not-proved
* why: Code that is not followed aims a pointer at the writer's count, and stores 5 there with an index that it works out.
         ORG $800
MAIN     JSR WRITE
         LUP 1600
         NOP
         --^
         LDA #0
         BNE PATCH
         JMP ($0A)
PATCH    LDA #<COUNT
         STA $06
         LDA #>COUNT
         STA $07
         LDY #0
         INY
         LDA #5
         STA ($06),Y
         JSR WRITE
         RTS
         DS \
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
COUNT    LDY #4
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
