* args: --strict
* expect: not-proved
* why: The second poll branches to the first, which takes the nibble that the second waited for.
         ORG $900
ODD      LDA $C08C,X
         BPL ODD
         SEC
         ROL
         STA $06
EVEN     LDA $C08C,X
         BPL ODD         ;should be EVEN
         AND $06
         RTS
