* 3.5: raw nibbles, in and out. Needs iwm.drive, and OPEN35
* first. A nibble lasts 16 microseconds, which these loops meet
* only at the fast speed that OPEN35 sets.
*
* For both routines:
* In:      Y = side, 0 or 1; BUFPTR
* Changes: A, Y, BUFPTR+1, DISKCNT, DISKTMP
* Place:   anywhere

* DUMP35: copies A pages of nibbles from the track to BUFPTR. 39
* pages hold more than a turn of the longest track.

DUMP35   STA DISKCNT     ;@ entry
;@ assume IWM = $0F
;@ ensures X kept
         PHP
         SEI
         JSR SIDE35
         LDY #0
         LDA IWMQ6L      ;this one may be stale
:POLL    LDA IWMQ6L
         BPL :POLL
         STA (BUFPTR),Y
         INY
         BNE :POLL
         INC BUFPTR+1
         DEC DISKCNT
         BNE :POLL
         PLP
         RTS

* WRITE35: writes the bytes at BUFPTR, up to a $00 or for 40
* pages, wherever the disk happens to be. The IWM sends whole
* bytes, so four syncs are FF 3F CF F3 FC.
*
* Out:     C = 1 and A = ERRPROT, or ERRLATE if the IWM ran out
*          of data and stopped early

WRITE35  PHP             ;@ entry
;@ assume IWM = $0F
;@ assume [CYAREG] = $80 mask $84
;@ ensures X kept
         SEI
         STY DISKCNT
         LDA #ST35LOCK
         JSR STAT35
         BPL :LOCKED
         LDY DISKCNT
         JSR SIDE35
         LDA #40
         STA DISKCNT
         LDY #0
         LDA (BUFPTR),Y
         BEQ :GOOD
         BIT IWMQ6H
         STA IWMQ7H      ;starts writing
         INY
:NEXT    LDA (BUFPTR),Y
         BEQ :LAST
:BUSY    BIT IWMQ6L      ;N: room for a byte. V: still going
         BVC :LATE
         BPL :BUSY
         STA IWMQ6H
         INY
         BNE :NEXT
         INC BUFPTR+1
         DEC DISKCNT
         BNE :NEXT
:LAST    BIT IWMQ6L      ;was the last byte in time?
         BVC :LATE
:DRAIN   BIT IWMQ6L      ;running dry shows that it is out
         BVS :DRAIN
         LDA IWMQ7L
:GOOD    PLP
         CLC
         RTS
:LATE    LDA IWMQ7L
         LDA #ERRLATE
         BNE :FAIL       ;always
:LOCKED  LDA #ERRPROT
:FAIL    PLP
         SEC
         RTS

* Selects head Y. It must be the last selector before the data.

SIDE35   LDA #ST35LOWER
         CPY #0
         BEQ :PICK
         LDA #ST35UPPER
:PICK    JMP STAT35
