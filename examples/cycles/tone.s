* Plays 256 cycles of a square wave whose timbre follows the
* bits of PATTERN. The pitch stays true only if each way through
* the loop takes the same time, which the claims below demand.
*
* In:      PATTERN: a 1 bit gives a narrow pulse, a 0 a wide one
* Changes: A, X, Y
* Place:   the loop must lie within one page

         USE timing

SPEAKER  EQU $C030
PATTERN  EQU $06
PERIOD   EQU 1160        ;cycles: 880 Hz

         ORG $0300

TONE     LDX #0          ;@ entry
         LDA PATTERN
TOP      BIT SPEAKER     ;4     4
         CMP #$80        ;2     6
         ROL             ;2     8  the next bit is in C
         BCS NARROW      ;2    10, or 11 if taken
         DELAYY 570      ;570 580
         BIT SPEAKER     ;4   584
         DELAYY PERIOD-592
         JMP BOTTOM      ;3   PERIOD-5
NARROW   DELAYY 100      ;100 111
         BIT SPEAKER     ;4   115
         DELAYY PERIOD-120
BOTTOM   DEX             ;2
         BNE TOP         ;3   PERIOD
         SAMEPAGE TOP
FINISHED RTS

;@ cycles TOP..BOTTOM = 1155
;@ cycles TONE..FINISHED = 296964
