"""The fields of the standard messages that no order has, named as in `order_fields`."""

from typing import Final

OTHER_FIELDS: Final = """
6:AvgPx:PRICE 7:BeginSeqNo:SEQNUM 8:BeginString:STRING 9:BodyLength:LENGTH 10:CheckSum:STRING
14:CumQty:QTY 16:EndSeqNo:SEQNUM 17:ExecID:STRING 19:ExecRefID:STRING 20:ExecTransType:CHAR
29:LastCapacity:CHAR 30:LastMkt:EXCHANGE 31:LastPx:PRICE 32:LastQty/LastShares:QTY
34:MsgSeqNum:SEQNUM 35:MsgType:STRING 36:NewSeqNo:SEQNUM 39:OrdStatus:CHAR 43:PossDupFlag:BOOLEAN
45:RefSeqNum:SEQNUM 49:SenderCompID:STRING 50:SenderSubID:STRING 52:SendingTime:UTCTIMESTAMP
56:TargetCompID:STRING 57:TargetSubID:STRING 89:Signature:DATA 90:SecureDataLen:LENGTH
91:SecureData:DATA 93:SignatureLength:LENGTH 95:RawDataLength:LENGTH 96:RawData:DATA
97:PossResend:BOOLEAN 98:EncryptMethod:INT 102:CxlRejReason:INT 103:OrdRejReason:INT
108:HeartBtInt:INT 112:TestReqID:STRING 113:ReportToExch:BOOLEAN 115:OnBehalfOfCompID:STRING
116:OnBehalfOfSubID:STRING 118:NetMoney:AMT 119:SettlCurrAmt:AMT 122:OrigSendingTime:UTCTIMESTAMP
123:GapFillFlag:BOOLEAN 128:DeliverToCompID:STRING 129:DeliverToSubID:STRING
136:NoMiscFees:NUMINGROUP 137:MiscFeeAmt:AMT 138:MiscFeeCurr:CURRENCY 139:MiscFeeType:STRING
141:ResetSeqNumFlag:BOOLEAN 142:SenderLocationID:STRING 143:TargetLocationID:STRING
144:OnBehalfOfLocationID:STRING 145:DeliverToLocationID:STRING 146:NoRelatedSym:NUMINGROUP
150:ExecType:CHAR 151:LeavesQty:QTY 155:SettlCurrFxRate:FLOAT 156:SettlCurrFxRateCalc:CHAR
157:NumDaysInterest:INT 158:AccruedInterestRate:PERCENTAGE 159:AccruedInterestAmt:AMT
194:LastSpotRate:PRICE 195:LastForwardPoints:PRICEOFFSET 198:SecondaryOrderID:STRING
212:XmlDataLen:LENGTH 213:XmlData:DATA 230:ExDate:LOCALMKTDATE 237:TotalTakedown:AMT
238:Concession:AMT 248:LegCouponPaymentDate:LOCALMKTDATE 249:LegIssueDate:LOCALMKTDATE
250:LegRepoCollateralSecurityType:STRING 251:LegRepurchaseTerm:INT 252:LegRepurchaseRate:PERCENTAGE
253:LegFactor:FLOAT 254:LegRedemptionDate:LOCALMKTDATE 257:LegCreditRating:STRING
258:TradedFlatSwitch:BOOLEAN 259:BasisFeatureDate:LOCALMKTDATE 260:BasisFeaturePrice:PRICE
262:MDReqID:STRING 263:SubscriptionRequestType:CHAR 264:MarketDepth:INT 265:MDUpdateType:INT
266:AggregatedBook:BOOLEAN 267:NoMDEntryTypes:NUMINGROUP 268:NoMDEntries:NUMINGROUP
269:MDEntryType:CHAR 270:MDEntryPx:PRICE 271:MDEntrySize:QTY 272:MDEntryDate:UTCDATEONLY
273:MDEntryTime:UTCTIMEONLY 274:TickDirection:CHAR 275:MDMkt:EXCHANGE
276:QuoteCondition:MULTIPLEVALUESTRING 277:TradeCondition:MULTIPLEVALUESTRING 278:MDEntryID:STRING
279:MDUpdateAction:CHAR 280:MDEntryRefID:STRING 281:MDReqRejReason:CHAR
282:MDEntryOriginator:STRING 283:LocationID:STRING 284:DeskID:STRING 285:DeleteReason:CHAR
286:OpenCloseSettlFlag/OpenCloseSettleFlag:MULTIPLEVALUESTRING 287:SellerDays:INT
288:MDEntryBuyer:STRING 289:MDEntrySeller:STRING 290:MDEntryPositionNo:INT
291:FinancialStatus:MULTIPLEVALUESTRING 292:CorporateAction:MULTIPLEVALUESTRING
299:QuoteEntryID:STRING 320:SecurityReqID:STRING 322:SecurityResponseID:STRING
325:UnsolicitedIndicator:BOOLEAN 335:TradSesReqID:STRING 337:ContraTrader:STRING
338:TradSesMethod:INT 339:TradSesMode:INT 340:TradSesStatus:INT 341:TradSesStartTime:UTCTIMESTAMP
342:TradSesOpenTime:UTCTIMESTAMP 343:TradSesPreCloseTime:UTCTIMESTAMP
344:TradSesCloseTime:UTCTIMESTAMP 345:TradSesEndTime:UTCTIMESTAMP 346:NumberOfOrders:INT
347:MessageEncoding:STRING 369:LastMsgSeqNumProcessed:SEQNUM 370:OnBehalfOfSendingTime:UTCTIMESTAMP
371:RefTagID:INT 372:RefMsgType:STRING 373:SessionRejectReason:INT 375:ContraBroker:STRING
378:ExecRestatementReason:INT 379:BusinessRejectRefID:STRING 380:BusinessRejectReason:INT
381:GrossTradeAmt:AMT 382:NoContraBrokers:NUMINGROUP 383:MaxMessageSize:LENGTH
384:NoMsgTypes:NUMINGROUP 385:MsgDirection:CHAR 387:TotalVolumeTraded:QTY 393:TotNoRelatedSym:INT
424:DayOrderQty:QTY 425:DayCumQty:QTY 426:DayAvgPx:PRICE 434:CxlRejResponseTo:CHAR
437:ContraTradeQty:QTY 438:ContraTradeTime:UTCTIMESTAMP 442:MultiLegReportingType:CHAR
451:NetChgPrevDay:PRICEOFFSET 464:TestMessageIndicator:BOOLEAN 483:TransBkdTime:UTCTIMESTAMP
484:ExecPriceType:CHAR 485:ExecPriceAdjustment:FLOAT 515:ExecValuationPoint:UTCTIMESTAMP
518:NoContAmts:NUMINGROUP 519:ContAmtType:INT 520:ContAmtValue:FLOAT 521:ContAmtCurr:CURRENCY
527:SecondaryExecID:STRING 530:MassCancelRequestType:CHAR 531:MassCancelResponse:CHAR
532:MassCancelRejectReason:STRING 533:TotalAffectedOrders:INT 534:NoAffectedOrders:NUMINGROUP
535:AffectedOrderID:STRING 536:AffectedSecondaryOrderID:STRING 546:Scope:MULTIPLEVALUESTRING
547:MDImplicitDelete:BOOLEAN 548:CrossID:STRING 549:CrossType:INT 551:OrigCrossID:STRING
553:Username:STRING 554:Password:STRING 555:NoLegs:NUMINGROUP 556:LegCurrency:CURRENCY
559:SecurityListRequestType:INT 560:SecurityRequestResult:INT 561:RoundLot:QTY 562:MinTradeVol:QTY
564:LegPositionEffect:CHAR 565:LegCoveredOrUncovered:INT 566:LegPrice:PRICE
567:TradSesStatusRejReason:INT 584:MassStatusReqID:STRING 585:MassStatusReqType:INT
587:LegSettlType:CHAR 588:LegSettlDate:LOCALMKTDATE 596:LegCountryOfIssue:COUNTRY
597:LegStateOrProvinceOfIssue:STRING 598:LegLocaleOfIssue:STRING 599:LegInstrRegistry:STRING
600:LegSymbol:STRING 601:LegSymbolSfx:STRING 602:LegSecurityID:STRING
603:LegSecurityIDSource:STRING 604:NoLegSecurityAltID:NUMINGROUP 605:LegSecurityAltID:STRING
606:LegSecurityAltIDSource:STRING 607:LegProduct:INT 608:LegCFICode:STRING
609:LegSecurityType:STRING 610:LegMaturityMonthYear:MONTHYEAR 611:LegMaturityDate:LOCALMKTDATE
612:LegStrikePrice:PRICE 613:LegOptAttribute:CHAR 614:LegContractMultiplier:FLOAT
615:LegCouponRate:PERCENTAGE 616:LegSecurityExchange:EXCHANGE 617:LegIssuer:STRING
618:EncodedLegIssuerLen:LENGTH 619:EncodedLegIssuer:DATA 620:LegSecurityDesc:STRING
621:EncodedLegSecurityDescLen:LENGTH 622:EncodedLegSecurityDesc:DATA 623:LegRatioQty:FLOAT
624:LegSide:CHAR 627:NoHops:NUMINGROUP 628:HopCompID:STRING 629:HopSendingTime:UTCTIMESTAMP
630:HopRefID:SEQNUM 636:WorkingIndicator:BOOLEAN 637:LegLastPx:PRICE 638:PriorityIndicator:INT
639:PriceImprovement:PRICEOFFSET 641:LastForwardPoints2:PRICEOFFSET 651:UnderlyingLastPx:PRICE
652:UnderlyingLastQty:QTY 654:LegRefID:STRING 655:ContraLegRefID:STRING 668:DeliveryForm:INT
669:LastParPx:PRICE 676:LegBenchmarkCurveCurrency:CURRENCY 677:LegBenchmarkCurveName:STRING
678:LegBenchmarkCurvePoint:STRING 679:LegBenchmarkPrice:PRICE 680:LegBenchmarkPriceType:INT
683:NoLegStipulations:NUMINGROUP 687:LegQty:QTY 688:LegStipulationType:STRING
689:LegStipulationValue:STRING 690:LegSwapType:INT 693:QuoteRespID:STRING
738:InterestAtMaturity:AMT 739:LegDatedDate:LOCALMKTDATE 740:LegPool:STRING
764:LegSecuritySubType:STRING 789:NextExpectedMsgSeqNum:SEQNUM 790:OrdStatusReqID:STRING
797:CopyMsgIndicator:BOOLEAN 811:PriceDelta:FLOAT 812:ApplQueueMax:INT 813:ApplQueueDepth:INT
814:ApplQueueResolution:INT 815:ApplQueueAction:INT 816:NoAltMDSource:NUMINGROUP
817:AltMDSourceID:STRING 827:ExpirationCycle:INT 839:PeggedPrice:PRICE 845:DiscretionPrice:PRICE
850:TargetStrategyPerformance:FLOAT 851:LastLiquidityInd:INT 869:PctAtRisk:PERCENTAGE
870:NoInstrAttrib:NUMINGROUP 871:InstrAttribType:INT 872:InstrAttribValue:STRING
891:MiscFeeBasis:INT 893:LastFragment:BOOLEAN 911:TotNumReports:INT 912:LastRptRequested:BOOLEAN
920:EndAccruedInterestAmt:AMT 921:StartCash:AMT 922:EndCash:AMT 942:LegStrikeCurrency:CURRENCY
943:TimeBracket:STRING 955:LegContractSettlMonth:MONTHYEAR 956:LegInterestAccrualDate:LOCALMKTDATE
"""
