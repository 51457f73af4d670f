* write-sector.s, moved up by $40 bytes and otherwise the same.
* NIBBLES now runs into the next page, so looking up a high
* value takes 5 cycles in place of 4. Low values still write
* well, which is how such a bug gets past its author's tests.

Q6L      EQU $C08C       ;shift
Q6H      EQU $C08D       ;load
Q7L      EQU $C08E       ;read
Q7H      EQU $C08F       ;write
INDEX    EQU $06
VALUES   EQU $1100-87    ;87 end one page, 256 fill the next

         ORG $0840

WRITE    PHP             ;@ entry
;@ assume [VALUES..VALUES+342] in 0..63
         SEI             ;@ ensures X kept
         LDA Q6H,X       ;sensing also resets the sequencer
         LDA Q7L,X
         BMI LOCKED
         LDA #256-87
         STA INDEX
         LDY #4
         LDA #$FF
         STA Q7H,X       ;@ writes FF*5 D5 AA AD <6and2>*343 DE AA EB
         ORA Q6L,X       ;4   4
         BIT INDEX       ;3   7
         NOP             ;2   9
SYNC     JSR WAIT12      ;12 21
         JSR WAIT12      ;12 33
         NOP             ;2  35
         STA Q6H,X       ;5  40
         ORA Q6L,X       ;4   4
         DEY             ;2   6
         BNE SYNC        ;3   9, or 8 on leaving

         PHA             ;3  11  8 extra, so that the
         PLA             ;4  15  last sync gets its 40
         NOP             ;2  17
         NOP             ;2  19
OPEN     JSR WAIT12      ;12 23
         LDA PROLOGUE,Y  ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         INY             ;2   6
         CPY #3          ;2   8
         BNE OPEN        ;3  11, or 10

         NOP             ;2  12
FIRST    NOP             ;2  14
         LDY INDEX       ;3  17
         LDA VALUES+87-256,Y ;4 21
         TAY             ;2  23
         LDA NIBBLES,Y   ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         INC INDEX       ;5   9
         BNE FIRST       ;3  12, or 11

         BIT INDEX       ;3  14
REST     LDY INDEX       ;3  17
         LDA VALUES+87,Y ;4  21
         TAY             ;2  23
         LDA NIBBLES,Y   ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         NOP             ;2   6
         INC INDEX       ;5  11
         BNE REST        ;3  14, or 13

         LDY INDEX       ;3  16  it has come round to 0
         PHA             ;3  19
         PLA             ;4  23
CLOSE    LDA EPILOGUE,Y  ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         JSR WAIT12      ;12 16
         INY             ;2  18
         CPY #3          ;2  20
         BNE CLOSE       ;3  23, or 22

         PHA             ;3  25
         PLA             ;4  29
         LDA Q7L,X       ;4  33  all eight bits are out
         PLP
         CLC
WAIT12   RTS             ;with its JSR, 12 cycles

LOCKED   LDA Q6L,X
         PLP
         SEC
         RTS

PROLOGUE HEX D5AAAD
EPILOGUE HEX DEAAEB
NIBBLES  HEX 96979A9B9D9E9FA6A7ABACADAEAFB2B3
         HEX B4B5B6B7B9BABBBCBDBEBFCBCDCECFD3
         HEX D6D7D9DADBDCDDDEDFE5E6E7E9EAEBEC
         HEX EDEEEFF2F3F4F5F6F7F9FAFBFCFDFEFF
