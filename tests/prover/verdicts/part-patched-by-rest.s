* expect: not-proved
* why: MAIN stores 5 in COUNT through a pointer that it sets itself.
         ORG $800
MAIN     SEI
         LDX #$60
         LDA #<COUNT
         STA $20
         LDA #>COUNT
         STA $21
         LDY #0
         LDA #5
         STA ($20),Y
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
         LDY COUNT
:D       DEY
         BNE :D
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
COUNT    DFB 4
