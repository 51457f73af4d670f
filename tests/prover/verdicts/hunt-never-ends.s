* args: --strict
* expect: not-proved
* why: The last poll's BPL goes back to the hunt, so no address field is ever read.
         ORG $900
FIND     LDA $C08C,X
         BPL FIND
         CMP #$D5
         BNE FIND
P2       LDA $C08C,X
         BPL P2
         CMP #$AA
         BNE FIND
P3       LDA $C08C,X
         BPL P3
         CMP #$96
         BNE FIND
         LDY #0
P4       LDA $C08C,X
         BPL FIND        ;should be P4
         STA $300,Y
         INY
         CPY #8
         BNE P4
         RTS
