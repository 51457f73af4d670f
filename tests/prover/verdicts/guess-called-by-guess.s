* binary: 0x800
* expect: not-violated
* why: The writer is wrong for Y = 1, but its one caller, which nothing is seen to reach either, gives it 4.
         ORG $800
         LDA #0
         STA $08
         RTS
DISP     LDY #4
         LDA #<WRITE
         STA $0A
         LDA #>WRITE
         STA $0B
         JSR $9000
         LDY #4
         JMP ($0A)
WRITE    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
