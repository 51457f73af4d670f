* Merlin
 XC
 XC
 SW
Z = $10
M MAC
 IF #=]1
W LDA ]1
 ELSE
 STA: ]2+1,X
 FIN
 <<<
 ORG $300
 CYC
P M #<Q;Z ;@ entry
 PMC M,(Z),Y;2
:a BNE :a
]v = 0
 LUP 3
K@ DFB ]v*2,>P,{1+2*3}
]v = ]v+1
 --^
 DUM 0
D DS 2
 DEND
Q ASC "A",8D,'b'
 DCI /xy/
 HEX 01,02
 DS \,"A"
 DS -1
 ERR *!P&$F000
 SAV A
 ORG
 REP #$30
 LDAL $E10000,X
 MVN 1,2
 SET R1,Q
 LD @R1
 CHK
 PUT B

 DA * + 2
