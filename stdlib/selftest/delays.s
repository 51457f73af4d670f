* Each delay macro, with a claim of the time that it takes.

         USE timing

         ORG $08F0

DELAYS   NOP             ;@ entry
T0       DELAY 2
T1       DELAY 3
T2       DELAY 8
T3       NOP
         NOP
T4       DELAYX 1000     ;its loop crosses into page $09
T5       DELAYY 1287
T6       DELAYY 8
T7       DELAY 255
T8       RTS

;@ cycles T0..T1 = 2
;@ cycles T1..T2 = 3
;@ cycles T2..T3 = 8
;@ cycles T4..T5 = 1000
;@ cycles T5..T6 = 1287
;@ cycles T6..T7 = 8
;@ cycles T7..T8 = 255
