"""Every field that standard FIX allows on D, F and G, and what the standard dialect does with it.

The checks on an order, the shipped dictionaries and docs/protocols/fix-fields.md all come from this
table. A row is a tag, its name (in FIX 4.4, then in FIX 4.2 if that differs) and its type, and may
go on in indented lines. An honoured field's row says how. An ordinary field's row has the values
that are harmless, where a star stands for any ending; other values are rejected.
"""

from typing import Final

ORDER_FIELDS: Final = """
[honoured]
1 Account STRING Returned on every report.
11 ClOrdID STRING Names the request. One that was used today is rejected.
18 ExecInst MULTIPLEVALUESTRING `M`, `R` and `P` peg, `6` is post-only and `f` an ISO. `1`, `2`,
    `5`, `B`, `E`, `F` and `N` ask nothing of an exchange. Any other value is rejected.
22 SecurityIDSource/IDSource STRING With `8`, tag 48 is the symbol.
37 OrderID STRING On F and G, it must be the OrderID of the order that tag 41 names.
38 OrderQty QTY Whole shares. On G it counts the fills so far. F cancels all that is open, whatever
    it says.
40 OrdType CHAR `1` market, `2` limit, `P` pegged, `5` market on close or `B` limit on close.
41 OrigClOrdID STRING The order's latest ClOrdID.
44 Price PRICE The limit. A market order may have none but `0`.
47 Rule80A CHAR Returned on every report.
48 SecurityID STRING With 22=8 it must agree with tag 55, or stand in for it. Any other identifier
    is a label, and tag 55 decides.
54 Side CHAR `1`, `2`, `5` or `6`. On F and G it must be the order's.
55 Symbol STRING A listed symbol, or its root. On F and G it must be the order's.
59 TimeInForce CHAR `0` or absent is Market Hours, and `2`, `3`, `4`, `6` and `7` are as in FIX.
    `1` and `5` last until the venue closes today, and the acknowledgement of a `1` says so.
65 SymbolSfx STRING Joined to tag 55.
75 TradeDate LOCALMKTDATE It must be today's trading date.
76 ExecBroker STRING A route, or one of the login's firms.
100 ExDestination EXCHANGE A route, or a name of this venue: its CompID, or one such as `XPSX`,
    `XNAS` or `NASDAQ`.
109 ClientID STRING An MPID, of up to four capitals or digits, names the firm. Anything else is a
    label.
110 MinQty QTY Whole round lots.
111 MaxFloor QTY The shares to show. `0` makes the order non-displayed.
114 LocateReqd BOOLEAN `Y` on a short sale is rejected, since the venue locates no shares.
126 ExpireTime UTCTIMESTAMP With 59=6, a time later today.
168 EffectiveTime UTCTIMESTAMP It must not be in the future.
210 MaxShow QTY The same as tag 111.
211 PegOffsetValue/PegDifference FLOAT Added to a primary or market peg's price.
388 DiscretionInst CHAR `0`, `1`, `2` or `4`.
389 DiscretionOffsetValue/DiscretionOffset FLOAT Where discretion ends.
432 ExpireDate LOCALMKTDATE Today's trading date. With 59=6 and no tag 126, the order lasts until
    the venue closes.
448 PartyID STRING With 452=1, the same as tag 109.
452 PartyRole INT `1` is the executing firm.
453 NoPartyIDs NUMINGROUP The executing firm is read, and other parties are labels.
528 OrderCapacity CHAR Returned on every report.

[ordinary] Any other value asks for what the venue does not do.
15 Currency CURRENCY USD
63 SettlType/SettlmntTyp CHAR 0 2
78 NoAllocs NUMINGROUP 0
81 ProcessCode CHAR 0
99 StopPx PRICE 0
120 SettlCurrency CURRENCY USD
121 ForexReq BOOLEAN N
167 SecurityType STRING CS PS ETF MF WAR NONE
207 SecurityExchange EXCHANGE XNYS XNAS XNGS XNMS XNCM XASE ARCX BATS BATY EDGA EDGX IEXG XPSX XPHL
    XBOS XCHI XCIS MEMX LTSE EPRL NYSE NASDAQ NSDQ AMEX ARCA PSX NQPX INET ISLAND SMART US UN UQ UW
    A B N O OQ P PH Q V X Z
228 Factor FLOAT 1
231 ContractMultiplier FLOAT 1
232 NoStipulations NUMINGROUP 0
336 TradingSessionID STRING 1 DAY
423 PriceType INT 2
460 Product INT 5
461 CFICode STRING E* CE* CI* RW* RS*
711 NoUnderlyings NUMINGROUP 0
775 BookingType INT 0
835 PegMoveType INT 0
836 PegOffsetType INT 0
837 PegLimitType INT 0
840 PegScope INT 2
841 DiscretionMoveType INT 0
842 DiscretionOffsetType INT 0
843 DiscretionLimitType INT 0
846 DiscretionScope INT 2
854 QtyType INT 0
864 NoEvents NUMINGROUP 0

[harmless] They label the order or its sender.
21 HandlInst CHAR
23 IOIID/IOIid STRING
58 Text STRING
60 TransactTime UTCTIMESTAMP
66 ListID STRING
70 AllocID STRING
140 PrevClosePx PRICE
204 CustomerOrFirm INT
229 TradeOriginationDate LOCALMKTDATE
354 EncodedTextLen LENGTH
355 EncodedText DATA
376 ComplianceID STRING
377 SolicitedFlag BOOLEAN
386 NoTradingSessions NUMINGROUP
447 PartyIDSource CHAR
494 Designation STRING
513 RegistID STRING
523 PartySubID STRING
526 SecondaryClOrdID STRING
529 OrderRestrictions MULTIPLEVALUESTRING
581 AccountType INT
582 CustOrderCapacity INT
583 ClOrdLinkID STRING
586 OrigOrdModTime UTCTIMESTAMP
660 AcctIDSource INT
802 NoPartySubIDs NUMINGROUP
803 PartySubIDType INT

[harmless] They describe the stock that tag 55 names.
106 Issuer STRING
107 SecurityDesc STRING
225 IssueDate LOCALMKTDATE
255 CreditRating STRING
348 EncodedIssuerLen LENGTH
349 EncodedIssuer DATA
350 EncodedSecurityDescLen LENGTH
351 EncodedSecurityDesc DATA
454 NoSecurityAltID NUMINGROUP
455 SecurityAltID STRING
456 SecurityAltIDSource STRING
470 CountryOfIssue COUNTRY
471 StateOrProvinceOfIssue STRING
472 LocaleOfIssue STRING
543 InstrRegistry STRING
762 SecuritySubType STRING

[harmless] They are for a broker's own books, and the venue does no clearing.
12 Commission AMT
13 CommType CHAR
77 PositionEffect/OpenClose CHAR
203 CoveredOrUncovered INT
427 GTBookingInst INT
439 ClearingFirm STRING
440 ClearingAccount STRING
479 CommCurrency CURRENCY
480 CancellationRights CHAR
481 MoneyLaunderingStatus CHAR
497 FundRenewWaiv CHAR
544 CashMargin CHAR
589 DayBookingInst CHAR
590 BookingUnit CHAR
591 PreallocMethod CHAR
635 ClearingFeeIndicator STRING

[refused] The venue does not allocate trades or vary their settlement.
64 SettlDate/FutSettDate LOCALMKTDATE
79 AllocAccount STRING
80 AllocQty/AllocShares QTY
467 IndividualAllocID STRING
524 NestedPartyID STRING
525 NestedPartyIDSource CHAR
538 NestedPartyRole INT
539 NoNestedPartyIDs NUMINGROUP
545 NestedPartySubID STRING
661 AllocAcctIDSource INT
736 AllocSettlCurrency CURRENCY
804 NoNestedPartySubIDs NUMINGROUP
805 NestedPartySubIDType INT

[refused] The venue has no such way to size, price or work an order.
117 QuoteID STRING
152 CashOrderQty QTY
233 StipulationType STRING
234 StipulationValue STRING
468 RoundingDirection CHAR
469 RoundingModulus FLOAT
516 OrderPercent PERCENTAGE
625 TradingSessionSubID STRING
838 PegRoundDirection INT
844 DiscretionRoundDirection INT
847 TargetStrategy INT
848 TargetStrategyParameters STRING
849 ParticipationRate PERCENTAGE

[refused] They belong to derivatives, bonds, loans or currencies.
192 OrderQty2 QTY
193 SettlDate2/FutSettDate2 LOCALMKTDATE
200 MaturityMonthYear MONTHYEAR
201 PutOrCall INT
202 StrikePrice PRICE
205 MaturityDay DAYOFMONTH
206 OptAttribute CHAR
218 Spread PRICEOFFSET
220 BenchmarkCurveCurrency CURRENCY
221 BenchmarkCurveName STRING
222 BenchmarkCurvePoint STRING
223 CouponRate PERCENTAGE
224 CouponPaymentDate LOCALMKTDATE
226 RepurchaseTerm INT
227 RepurchaseRate PERCENTAGE
235 YieldType STRING
236 Yield PERCENTAGE
239 RepoCollateralSecurityType STRING
240 RedemptionDate LOCALMKTDATE
241 UnderlyingCouponPaymentDate LOCALMKTDATE
242 UnderlyingIssueDate LOCALMKTDATE
243 UnderlyingRepoCollateralSecurityType STRING
244 UnderlyingRepurchaseTerm INT
245 UnderlyingRepurchaseRate PERCENTAGE
246 UnderlyingFactor FLOAT
247 UnderlyingRedemptionDate LOCALMKTDATE
256 UnderlyingCreditRating STRING
305 UnderlyingSecurityIDSource STRING
306 UnderlyingIssuer STRING
307 UnderlyingSecurityDesc STRING
308 UnderlyingSecurityExchange EXCHANGE
309 UnderlyingSecurityID STRING
310 UnderlyingSecurityType STRING
311 UnderlyingSymbol STRING
312 UnderlyingSymbolSfx STRING
313 UnderlyingMaturityMonthYear MONTHYEAR
315 UnderlyingPutOrCall INT
316 UnderlyingStrikePrice PRICE
317 UnderlyingOptAttribute CHAR
318 UnderlyingCurrency CURRENCY
362 EncodedUnderlyingIssuerLen LENGTH
363 EncodedUnderlyingIssuer DATA
364 EncodedUnderlyingSecurityDescLen LENGTH
365 EncodedUnderlyingSecurityDesc DATA
435 UnderlyingCouponRate PERCENTAGE
436 UnderlyingContractMultiplier FLOAT
457 NoUnderlyingSecurityAltID NUMINGROUP
458 UnderlyingSecurityAltID STRING
459 UnderlyingSecurityAltIDSource STRING
462 UnderlyingProduct INT
463 UnderlyingCFICode STRING
541 MaturityDate LOCALMKTDATE
542 UnderlyingMaturityDate LOCALMKTDATE
592 UnderlyingCountryOfIssue COUNTRY
593 UnderlyingStateOrProvinceOfIssue STRING
594 UnderlyingLocaleOfIssue STRING
595 UnderlyingInstrRegistry STRING
640 Price2 PRICE
662 BenchmarkPrice PRICE
663 BenchmarkPriceType INT
667 ContractSettlMonth MONTHYEAR
691 Pool STRING
696 YieldRedemptionDate LOCALMKTDATE
697 YieldRedemptionPrice PRICE
698 YieldRedemptionPriceType INT
699 BenchmarkSecurityID STRING
701 YieldCalcDate LOCALMKTDATE
761 BenchmarkSecurityIDSource STRING
763 UnderlyingSecuritySubType STRING
788 TerminationType INT
810 UnderlyingPx PRICE
865 EventType INT
866 EventDate LOCALMKTDATE
867 EventPx PRICE
868 EventText STRING
873 DatedDate LOCALMKTDATE
874 InterestAccrualDate LOCALMKTDATE
875 CPProgram INT
876 CPRegType STRING
877 UnderlyingCPProgram STRING
878 UnderlyingCPRegType STRING
879 UnderlyingQty QTY
882 UnderlyingDirtyPrice PRICE
883 UnderlyingEndPrice PRICE
884 UnderlyingStartValue AMT
885 UnderlyingCurrentValue AMT
886 UnderlyingEndValue AMT
887 NoUnderlyingStips NUMINGROUP
888 UnderlyingStipType STRING
889 UnderlyingStipValue STRING
898 MarginRatio PERCENTAGE
913 AgreementDesc STRING
914 AgreementID STRING
915 AgreementDate LOCALMKTDATE
916 StartDate LOCALMKTDATE
917 EndDate LOCALMKTDATE
918 AgreementCurrency CURRENCY
919 DeliveryType INT
941 UnderlyingStrikeCurrency CURRENCY
947 StrikeCurrency CURRENCY
"""
