* expect: not-proved
* says: for another card, say `;@ allow coverage`
* why: A 6850's data register lies where Q7 does.
         ORG $800
SEND     LDA #$41
         STA $C08F,Y
         RTS
