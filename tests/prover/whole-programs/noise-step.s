* args: --strict
* expect: proved
* why: The head is already on its track: the coil under it is pulsed, and nothing steps.
         ORG $800
SETTLE   LDA $C081,X
         LDY #3
:OFF     LDA $C086,X
         LDA $C084,X
         LDA $C082,X
         LDA $C080,X
         RTS
