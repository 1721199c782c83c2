/*
 * Holds a temperature with a heater on RD0. A sensor on AN0 gives 10 mV a degree, a button on
 * RB0 raises the target, and each switching of the heater is reported on the UART.
 *
 *     pic18 run -p 18F4520 thermostat.c --clock 8MHz --stimulus warm_up.txt --vcd pins.vcd
 */

#include <p18cxxx.h>
#include <adc.h>
#include <delays.h>
#include <stdio.h>
#include <usart.h>

#pragma config OSC = HS, WDT = OFF, PBADEN = OFF

#define HEATER LATDbits.LATD0
#define MARGIN 1

unsigned char target = 20;

static unsigned char read_degrees(void)
{
    ConvertADC();
    while (BusyADC())
        ;
    return (ReadADC() * 500UL + 512) >> 10;
}

static void set_heater(unsigned char on, unsigned char degrees)
{
    if (HEATER == on)
        return;
    HEATER = on;
    printf("%d C: heater %S\n", degrees, on ? "on" : "off");
}

void main(void)
{
    HEATER = 0;
    TRISDbits.TRISD0 = 0;
    OpenADC(ADC_FOSC_8 & ADC_RIGHT_JUST & ADC_4_TAD, ADC_CH0 & ADC_INT_OFF & ADC_REF_VDD_VSS,
            ADC_1ANA);
    OpenUSART(USART_TX_INT_OFF & USART_RX_INT_OFF & USART_ASYNCH_MODE & USART_EIGHT_BIT &
              USART_BRGH_HIGH, 51);

    for (;;) {
        unsigned char degrees = read_degrees();
        if (INTCONbits.INT0IF) {
            INTCONbits.INT0IF = 0;
            target++;
        }
        if (degrees < target - MARGIN)
            set_heater(1, degrees);
        else if (degrees > target + MARGIN)
            set_heater(0, degrees);
        Delay1KTCYx(20);
    }
}
