* 5.25: the motor, the write-protect switch, and waiting.

* DISKWAIT: waits A*100 cycles, and 11 more with the JSR and
* the RTS. A = 0 counts as 256.
*
* Out:     A = 0, Y = 0
* Place:   keeps itself within a page

         FITPAGE 15
DISKWAIT DELAYY 93       ;@ entry
         SEC             ;2  95
         SBC #1          ;2  97
         BNE DISKWAIT    ;3 100
;@ cycles DISKWAIT..WAITOVER in 99..25599
WAITOVER RTS
         ONEPAGE DISKWAIT

* SPINUP: selects a drive, turns it on in read mode with every
* phase off, and gives it a second to come up to speed.
*
* In:      A = drive, 1 or 2; X = slot*16
* Changes: A, Y, DISKCNT
* Place:   anywhere

SPINUP   LDY Q7L,X       ;first, or the motor could erase
         LDY Q6L,X
         LDY PH0OFF,X
         LDY PH1OFF,X
         LDY PH2OFF,X
         LDY PH3OFF,X
         CMP #2
         BEQ :SECOND
         LDA DRIVE1,X
         JMP :START
:SECOND  LDA DRIVE2,X
:START   LDA MOTORON,X
         LDA #40         ;times 25,600 cycles
         STA DISKCNT
:WAIT    LDA #0
         JSR DISKWAIT
         DEC DISKCNT
         BNE :WAIT
         RTS

* SPINDOWN: turns the motor off; it runs on for a second.
*
* In:      X = slot*16
* Changes: A
* Place:   anywhere

SPINDOWN LDA MOTOROFF,X
         RTS

* SENSEWP: tells whether the disk may be written.
*
* In:      X = slot*16, the motor on, phase 1 off
* Out:     C = 1 and A = ERRPROT if it is write protected
* Changes: A
* Place:   anywhere

SENSEWP  LDA Q6H,X
         LDA Q7L,X
         ASL
         LDA Q6L,X
         LDA #ERRPROT
         RTS
