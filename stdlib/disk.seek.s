* 5.25: moving the head. Needs disk.motor.
*
* The drive cannot tell where its head is, so CURHALF keeps
* count. Call RECAL first, or set CURHALF if you know. With two
* drives, keep a copy for each.
*
* For every routine here:
* In:      X = slot*16, the motor on
* Out:     all four phases off, CURHALF up to date
* Changes: A, Y, DISKCNT, DISKTMP
* Place:   anywhere

CURHALF  DFB 0           ;where the head is, in half tracks
HEADGOAL DS  1
HEADPACE DS  1

* RECAL: runs the head against the stop at track 0, noisily.

RECAL    LDA #88         ;@ entry
;@ ensures X kept
;@ ensures PHASE0 = 0  ;@ ensures PHASE1 = 0
;@ ensures PHASE2 = 0  ;@ ensures PHASE3 = 0
         STA CURHALF     ;further in than any drive goes
         LDA #0

* TRKMOVE: goes to track A, 0 to 39, one phase at a time.
* HALFMOVE: the same for half track A, 0 to 79.

TRKMOVE  ASL             ;@ entry
;@ assume A in 0..39
;@ ensures X kept
;@ ensures PHASE0 = 0  ;@ ensures PHASE1 = 0
;@ ensures PHASE2 = 0  ;@ ensures PHASE3 = 0
HALFMOVE STA HEADGOAL
:STEP    LDA CURHALF
         CMP HEADGOAL
         BEQ :THERE
         JSR PULLNEXT
         LDA #200        ;20,000 cycles: it comes to rest
         JSR DISKWAIT
         LDA CURHALF
         JSR PHASEOFF
         JMP :STEP
:THERE   RTS

* SEEK: goes to track A, 0 to 39, up to three times as fast. It
* overlaps the phases, speeds up, and slows again at the end.
* SEEKHALF: the same for half track A, 0 to 79.

SEEK     ASL             ;@ entry
;@ assume A in 0..39
;@ ensures X kept
;@ ensures PHASE0 = 0  ;@ ensures PHASE1 = 0
;@ ensures PHASE2 = 0  ;@ ensures PHASE3 = 0
SEEKHALF STA HEADGOAL
         CMP CURHALF
         BEQ :THERE
         LDA #0
         STA DISKCNT     ;steps taken
:STEP    LDA CURHALF
         PHA
         JSR PULLNEXT
         LDA CURHALF     ;count the steps that are left
         SEC
         SBC HEADGOAL
         BCS :LEFT
         EOR #$FF
         ADC #1
:LEFT    CMP DISKCNT     ;the nearer end sets the pace
         BCC :NEARER
         LDA DISKCNT
:NEARER  CMP #7
         BCC :PACE
         LDA #7
:PACE    TAY
         LDA SEEKRAMP,Y
         STA HEADPACE
         JSR DISKWAIT    ;both phases pull
         PLA
         JSR PHASEOFF
         LDA HEADPACE
         JSR DISKWAIT    ;the new one alone
         INC DISKCNT
         LDA CURHALF
         CMP HEADGOAL
         BNE :STEP
         LDA #0          ;25,600 cycles more, to settle
         JSR DISKWAIT
         LDA CURHALF
         JMP PHASEOFF
:THERE   RTS

* Half a step's time, in hundreds of cycles, by the distance
* from the nearer end. Drives are known to keep up with 5,800
* cycles a step; the fastest here is over 6,000.

SEEKRAMP DFB 60,50,43,38,35,33,31,30

* Counts one half track toward the goal and turns its phase on.

PULLNEXT LDA CURHALF
         CMP HEADGOAL
         BCS :OUT
         INC CURHALF
         BCC :PULL       ;always
:OUT     DEC CURHALF
:PULL    LDA CURHALF
         SEC
         BCS SETPHASE    ;always

* Turns off the phase of half track A.

PHASEOFF CLC
SETPHASE AND #3
         ROL             ;phase*2, and C for on
         STA DISKTMP
         TXA
         ORA DISKTMP
         TAY
         LDA PH0OFF,Y
         RTS
