        list    p=18f4550
        extern  back
        global  other, shared

others  udata
shared  res     3
scratch access_ovr
second  res     1
spare   udata_ovr
third   res     4
quick   idata_acs
fourth  db      7

more    code
other   setf    second
        setf    third
        setf    fourth
        goto    back
        end
