* expect: violated
* why: The read is tested after an EOR with an unknown, and the next comes 55 cycles later.
         ORG $800
READ     LDY #0
         LDA 6
         AND #$7F
         STA 6
P        LDA 6
         EOR $C08C,X
         BPL P
         STA $2000,Y
         JSR I
         JSR I
         JSR I
         INY
         BNE P
I        RTS
