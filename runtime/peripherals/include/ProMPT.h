/* The motor-control kernel in the ROM of the PIC18Fxx39 parts. Only its declarations are here. */
#ifndef __PROMPT_H
#define __PROMPT_H

#include <p18cxxx.h>

/*
 * @unimplemented ProMPT_ClearTick ProMPT_DisableBoostMode ProMPT_EnableBoostMode ProMPT_GetAccel
 * @unimplemented ProMPT_GetBoostEndModulation ProMPT_GetBoostFrequency
 * @unimplemented ProMPT_GetBoostStartModulation ProMPT_GetBoostTime ProMPT_GetDecel
 * @unimplemented ProMPT_GetFrequency ProMPT_GetModulation ProMPT_GetParameter ProMPT_GetVFCurve
 * @unimplemented ProMPT_Init ProMPT_SetAccelRate ProMPT_SetBoostEndModulation
 * @unimplemented ProMPT_SetBoostFrequency ProMPT_SetBoostStartModulation ProMPT_SetBoostTime
 * @unimplemented ProMPT_SetDecelRate ProMPT_SetFrequency ProMPT_SetLineVoltage
 * @unimplemented ProMPT_SetMotorVoltage ProMPT_SetParameter ProMPT_SetPWMfrequency
 * @unimplemented ProMPT_SetVFCurve ProMPT_SetVFCurveRAM ProMPT_Tick
 */
void ProMPT_ClearTick(void);
void ProMPT_DisableBoostMode(void);
void ProMPT_EnableBoostMode(void);
unsigned char ProMPT_GetAccel(void);
unsigned char ProMPT_GetBoostEndModulation(void);
unsigned char ProMPT_GetBoostFrequency(void);
unsigned char ProMPT_GetBoostStartModulation(void);
unsigned char ProMPT_GetBoostTime(void);
unsigned char ProMPT_GetDecel(void);
unsigned char ProMPT_GetFrequency(void);
unsigned char ProMPT_GetModulation(void);
unsigned char ProMPT_GetParameter(auto unsigned char parameter);
unsigned char ProMPT_GetVFCurve(auto unsigned char point);
void ProMPT_Init(auto unsigned char PWMfrequency);
void ProMPT_SetAccelRate(auto unsigned char rate);
void ProMPT_SetBoostEndModulation(auto unsigned char Modulation);
unsigned char ProMPT_SetBoostFrequency(auto unsigned char frequency);
void ProMPT_SetBoostStartModulation(auto unsigned char modulation);
void ProMPT_SetBoostTime(auto unsigned char time);
void ProMPT_SetDecelRate(auto unsigned char rate);
void ProMPT_SetFrequency(auto unsigned char frequency);
void ProMPT_SetLineVoltage(auto unsigned char voltage);
void ProMPT_SetMotorVoltage(auto unsigned char voltage);
void ProMPT_SetParameter(auto unsigned char parameter, auto unsigned char value);
void ProMPT_SetPWMfrequency(auto unsigned char PWMfrequency);
void ProMPT_SetVFCurve(auto unsigned char point, auto unsigned char value);
unsigned char ProMPT_SetVFCurveRAM(auto unsigned char point);
unsigned char ProMPT_Tick(void);

#endif
