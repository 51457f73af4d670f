* 3.5: moving the head. Needs iwm.drive, and OPEN35 first.
*
* CURTRK35 keeps count of where the head is. Call RECAL35 first;
* with two drives, keep a copy for each.
*
* Out:     C = 1 and A = ERRNODISK if the drive does not answer
* Changes: A, Y, DISKCNT, DISKTMP
* Place:   anywhere

CURTRK35 DFB 0

* RECAL35: steps outward until the drive reports track 0.

RECAL35  LDA #DO35OUT
         JSR CONT35
         LDA #90         ;more steps than there are tracks
         STA DISKCNT
:LOOK    LDA #ST35TRACK0
         JSR STAT35
         BPL :HOME
         JSR STEP35
         BCS :DONE
         JSR READY35     ;the sensor lags behind the step
         BCS :DONE
         DEC DISKCNT
         BNE :LOOK
         LDA #ERRNODISK
         SEC
:DONE    RTS
:HOME    STA CURTRK35    ;0
         JMP READY35

* SEEK35: goes to track A, 0 to 79; else it returns ERRRANGE.

SEEK35   CMP #80
         BCS :RANGE
         TAY
         SEC
         SBC CURTRK35
         STY CURTRK35
         BEQ READY35
         LDY #DO35IN
         BCS :GO
         EOR #$FF
         ADC #1
         LDY #DO35OUT
:GO      STA DISKCNT
         TYA
         JSR CONT35
:STEP    JSR STEP35
         BCS :DONE
         DEC DISKCNT
         BNE :STEP
         BEQ READY35     ;always
:RANGE   LDA #ERRRANGE
:DONE    RTS

* Waits until the head has settled and the speed is right.

READY35  LDA #ST35READY
         JMP WAIT35

STEP35   LDA #DO35STEP
         JSR CONT35
         LDA #ST35STEP+$80
         JMP WAIT35
