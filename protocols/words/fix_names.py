"""The name of every tag and message type in FIX 4.2 and 4.4, whether or not the venue uses it."""

from ..fix.standard.table import EVERY_FIELD

_UNUSED_TAGS = """
2:AdvId 3:AdvRefID 4:AdvSide 5:AdvTransType 24:IOIOthSvc 25:IOIQltyInd 26:IOIRefID 27:IOIQty
28:IOITransType 33:NoLinesOfText 42:OrigTime 46:RelatdSym 51:SendingDate 53:Quantity 61:Urgency
62:ValidUntilTime 67:ListSeqNo 68:TotNoOrders 69:ListExecInst 71:AllocTransType 72:RefAllocID
73:NoOrders 74:AvgPxPrecision 82:NoRpts 83:RptSeq 84:CxlQty 85:NoDlvyInst 86:DlvyInst 87:AllocStatus
88:AllocRejCode 92:BrokerOfCredit 94:EmailType 104:IOIQualifier 105:WaveNo 124:NoExecs 125:CxlType
127:DKReason 130:IOINaturalFlag 131:QuoteReqID 132:BidPx 133:OfferPx 134:BidSize 135:OfferSize
147:Subject 148:Headline 149:URLLink 153:AllocAvgPx 154:AllocNetMoney 160:SettlInstMode
161:AllocText 162:SettlInstID 163:SettlInstTransType 164:EmailThreadID 165:SettlInstSource
166:SettlLocation 169:StandInstDbType 170:StandInstDbName 171:StandInstDbID 172:SettlDeliveryType
173:SettlDepositoryCode 174:SettlBrkrCode 175:SettlInstCode 176:SecuritySettlAgentName
177:SecuritySettlAgentCode 178:SecuritySettlAgentAcctNum 179:SecuritySettlAgentAcctName
180:SecuritySettlAgentContactName 181:SecuritySettlAgentContactPhone 182:CashSettlAgentName
183:CashSettlAgentCode 184:CashSettlAgentAcctNum 185:CashSettlAgentAcctName
186:CashSettlAgentContactName 187:CashSettlAgentContactPhone 188:BidSpotRate 189:BidForwardPoints
190:OfferSpotRate 191:OfferForwardPoints 196:AllocLinkID 197:AllocLinkType 199:NoIOIQualifiers
208:NotifyBrokerOfCredit 209:AllocHandlInst 214:SettlInstRefID 215:NoRoutingIDs 216:RoutingType
217:RoutingID 219:Benchmark 293:DefBidSize 294:DefOfferSize 295:NoQuoteEntries 296:NoQuoteSets
297:QuoteStatus 298:QuoteCancelType 300:QuoteRejectReason 301:QuoteResponseLevel 302:QuoteSetID
303:QuoteRequestType 304:TotNoQuoteEntries 314:UnderlyingMaturityDay 319:RatioQty
321:SecurityRequestType 323:SecurityResponseType 324:SecurityStatusReqID 326:SecurityTradingStatus
327:HaltReasonChar 328:InViewOfCommon 329:DueToRelated 330:BuyVolume 331:SellVolume 332:HighPx
333:LowPx 334:Adjustment 352:EncodedListExecInstLen 353:EncodedListExecInst 356:EncodedSubjectLen
357:EncodedSubject 358:EncodedHeadlineLen 359:EncodedHeadline 360:EncodedAllocTextLen
361:EncodedAllocText 366:AllocPrice 367:QuoteSetValidUntilTime 368:QuoteEntryRejectReason
374:BidRequestTransType 390:BidID 391:ClientBidID 392:ListName 394:BidType 395:NumTickets
396:SideValue1 397:SideValue2 398:NoBidDescriptors 399:BidDescriptorType 400:BidDescriptor
401:SideValueInd 402:LiquidityPctLow 403:LiquidityPctHigh 404:LiquidityValue 405:EFPTrackingError
406:FairValue 407:OutsideIndexPct 408:ValueOfFutures 409:LiquidityIndType 410:WtAverageLiquidity
411:ExchangeForPhysical 412:OutMainCntryUIndex 413:CrossPercent 414:ProgRptReqs
415:ProgPeriodInterval 416:IncTaxInd 417:NumBidders 418:BidTradeType 419:BasisPxType
420:NoBidComponents 421:Country 422:TotNoStrikes 428:NoStrikes 429:ListStatusType 430:NetGrossInd
431:ListOrderStatus 433:ListExecInstType 441:LiquidityNumSecurities 443:StrikeTime
444:ListStatusText 445:EncodedListStatusTextLen 446:EncodedListStatusText 466:BookingRefID
473:NoRegistDtls 474:MailingDtls 475:InvestorCountryOfResidence 476:PaymentRef
477:DistribPaymentMethod 478:CashDistribCurr 482:MailingInst 486:DateOfBirth
487:TradeReportTransType 488:CardHolderName 489:CardNumber 490:CardExpDate 491:CardIssNum
492:PaymentMethod 493:RegistAcctType 495:TaxAdvantageType 496:RegistRejReasonText
498:CashDistribAgentName 499:CashDistribAgentCode 500:CashDistribAgentAcctNumber
501:CashDistribPayRef 502:CashDistribAgentAcctName 503:CardStartDate 504:PaymentDate
505:PaymentRemitterID 506:RegistStatus 507:RegistRejReasonCode 508:RegistRefID 509:RegistDtls
510:NoDistribInsts 511:RegistEmail 512:DistribPercentage 514:RegistTransType 517:OwnershipType
522:OwnerType 537:QuoteType 540:TotalAccruedInterestAmt 550:CrossPrioritization 552:NoSides
557:TotNoSecurityTypes 558:NoSecurityTypes 563:MultiLegRptTypeReq 568:TradeRequestID
569:TradeRequestType 570:PreviouslyReported 571:TradeReportID 572:TradeReportRefID 573:MatchStatus
574:MatchType 575:OddLot 576:NoClearingInstructions 577:ClearingInstruction 578:TradeInputSource
579:TradeInputDevice 580:NoDates 626:AllocType 631:MidPx 632:BidYield 633:MidYield 634:OfferYield
642:BidForwardPoints2 643:OfferForwardPoints2 644:RFQReqID 645:MktBidPx 646:MktOfferPx
647:MinBidSize 648:MinOfferSize 649:QuoteStatusReqID 650:LegalConfirm 656:SettlCurrBidFxRate
657:SettlCurrOfferFxRate 658:QuoteRequestRejectReason 659:SideComplianceID 664:ConfirmID
665:ConfirmStatus 666:ConfirmTransType 670:NoLegAllocs 671:LegAllocAccount 672:LegIndividualAllocID
673:LegAllocQty 674:LegAllocAcctIDSource 675:LegSettlCurrency 681:LegBidPx 682:LegIOIQty
684:LegOfferPx 686:LegPriceType 692:QuotePriceType 694:QuoteRespType 695:QuoteQualifier
700:ReversalIndicator 702:NoPositions 703:PosType 704:LongQty 705:ShortQty 706:PosQtyStatus
707:PosAmtType 708:PosAmt 709:PosTransType 710:PosReqID 712:PosMaintAction 713:OrigPosReqRefID
714:PosMaintRptRefID 715:ClearingBusinessDate 716:SettlSessID 717:SettlSessSubID 718:AdjustmentType
719:ContraryInstructionIndicator 720:PriorSpreadIndicator 721:PosMaintRptID 722:PosMaintStatus
723:PosMaintResult 724:PosReqType 725:ResponseTransportType 726:ResponseDestination
727:TotalNumPosReports 728:PosReqResult 729:PosReqStatus 730:SettlPrice 731:SettlPriceType
732:UnderlyingSettlPrice 733:UnderlyingSettlPriceType 734:PriorSettlPrice 735:NoQuoteQualifiers
737:AllocSettlCurrAmt 741:AllocInterestAtMaturity 742:AllocAccruedInterestAmt 743:DeliveryDate
744:AssignmentMethod 745:AssignmentUnit 746:OpenInterest 747:ExerciseMethod 748:TotNumTradeReports
749:TradeRequestResult 750:TradeRequestStatus 751:TradeReportRejectReason
752:SideMultiLegReportingType 753:NoPosAmt 754:AutoAcceptIndicator 755:AllocReportID
756:NoNested2PartyIDs 757:Nested2PartyID 758:Nested2PartyIDSource 759:Nested2PartyRole
760:Nested2PartySubID 765:AllowableOneSidednessPct 766:AllowableOneSidednessValue
767:AllowableOneSidednessCurr 768:NoTrdRegTimestamps 769:TrdRegTimestamp 770:TrdRegTimestampType
771:TrdRegTimestampOrigin 772:ConfirmRefID 773:ConfirmType 774:ConfirmRejReason
776:IndividualAllocRejCode 777:SettlInstMsgID 778:NoSettlInst 779:LastUpdateTime
780:AllocSettlInstType 781:NoSettlPartyIDs 782:SettlPartyID 783:SettlPartyIDSource
784:SettlPartyRole 785:SettlPartySubID 786:SettlPartySubIDType 787:DlvyInstType 791:SettlInstReqID
792:SettlInstReqRejCode 793:SecondaryAllocID 794:AllocReportType 795:AllocReportRefID
796:AllocCancReplaceReason 798:AllocAccountType 799:OrderAvgPx 800:OrderBookingQty
801:NoSettlPartySubIDs 806:NoNested2PartySubIDs 807:Nested2PartySubIDType 808:AllocIntermedReqType
818:SecondaryTradeReportID 819:AvgPxIndicator 820:TradeLinkID 821:OrderInputDevice
822:UnderlyingTradingSessionID 823:UnderlyingTradingSessionSubID 824:TradeLegRefID 825:ExchangeRule
826:TradeAllocIndicator 828:TrdType 829:TrdSubType 830:TransferReason 832:TotNumAssignmentReports
833:AsgnRptID 834:ThresholdAmount 852:PublishTrdIndicator 853:ShortSaleReason 855:SecondaryTrdType
856:TradeReportType 857:AllocNoOrdersType 858:SharedCommission 859:ConfirmReqID 860:AvgParPx
861:ReportedPx 862:NoCapacities 863:OrderCapacityQty 880:TrdMatchID 881:SecondaryTradeReportRefID
890:MaturityNetMoney 892:TotNoAllocs 894:CollReqID 895:CollAsgnReason 896:CollInquiryQualifier
897:NoTrades 899:MarginExcess 900:TotalNetValue 901:CashOutstanding 902:CollAsgnID
903:CollAsgnTransType 904:CollRespID 905:CollAsgnRespType 906:CollAsgnRejectReason 907:CollAsgnRefID
908:CollRptID 909:CollInquiryID 910:CollStatus 923:UserRequestID 924:UserRequestType 925:NewPassword
926:UserStatus 927:UserStatusText 928:StatusValue 929:StatusText 930:RefCompID 931:RefSubID
932:NetworkResponseID 933:NetworkRequestID 934:LastNetworkResponseID 935:NetworkRequestType
936:NoCompIDs 937:NetworkStatusResponseType 938:NoCollInquiryQualifier 939:TrdRptStatus
940:AffirmStatus 944:CollAction 945:CollInquiryStatus 946:CollInquiryResult 948:NoNested3PartyIDs
949:Nested3PartyID 950:Nested3PartyIDSource 951:Nested3PartyRole 952:NoNested3PartySubIDs
953:Nested3PartySubID 954:Nested3PartySubIDType
"""
_MESSAGES = """
0:Heartbeat 1:TestRequest 2:ResendRequest 3:Reject 4:SequenceReset 5:Logout 6:IOI 7:Advertisement
8:ExecutionReport 9:OrderCancelReject A:Logon B:News C:Email D:NewOrderSingle E:NewOrderList
F:OrderCancelRequest G:OrderCancelReplaceRequest H:OrderStatusRequest J:AllocationInstruction
K:ListCancelRequest L:ListExecute M:ListStatusRequest N:ListStatus P:AllocationInstructionAck
Q:DontKnowTrade R:QuoteRequest S:Quote T:SettlementInstructions V:MarketDataRequest
W:MarketDataSnapshotFullRefresh X:MarketDataIncrementalRefresh Y:MarketDataRequestReject
Z:QuoteCancel a:QuoteStatusRequest b:MassQuoteAcknowledgement c:SecurityDefinitionRequest
d:SecurityDefinition e:SecurityStatusRequest f:SecurityStatus g:TradingSessionStatusRequest
h:TradingSessionStatus i:MassQuote j:BusinessMessageReject k:BidRequest l:BidResponse
m:ListStrikePrice n:XMLnonFIX o:RegistrationInstructions p:RegistrationInstructionsResponse
q:OrderMassCancelRequest r:OrderMassCancelReport s:NewOrderCross t:CrossOrderCancelReplaceRequest
u:CrossOrderCancelRequest v:SecurityTypeRequest w:SecurityTypes x:SecurityListRequest y:SecurityList
z:DerivativeSecurityListRequest AA:DerivativeSecurityList AB:NewOrderMultileg
AC:MultilegOrderCancelReplace AD:TradeCaptureReportRequest AE:TradeCaptureReport
AF:OrderMassStatusRequest AG:QuoteRequestReject AH:RFQRequest AI:QuoteStatusReport AJ:QuoteResponse
AK:Confirmation AL:PositionMaintenanceRequest AM:PositionMaintenanceReport AN:RequestForPositions
AO:RequestForPositionsAck AP:PositionReport AQ:TradeCaptureReportRequestAck AR:TradeCaptureReportAck
AS:AllocationReport AT:AllocationReportAck AU:ConfirmationAck AV:SettlementInstructionRequest
AW:AssignmentReport AX:CollateralRequest AY:CollateralAssignment AZ:CollateralResponse
BA:CollateralReport BB:CollateralInquiry BC:NetworkCounterpartySystemStatusRequest
BD:NetworkCounterpartySystemStatusResponse BE:UserRequest BF:UserResponse BG:CollateralInquiryAck
BH:ConfirmationRequest
"""


def _pairs(listing: str) -> dict[str, str]:
    return dict(word.split(":") for word in listing.split())


TAG_NAMES = {int(tag): name for tag, name in _pairs(_UNUSED_TAGS).items()}
TAG_NAMES |= {field.tag: field.name for field in EVERY_FIELD}
TAG_NAMES_42 = TAG_NAMES | {field.tag: field.name_42 for field in EVERY_FIELD}
MESSAGE_NAMES = {kind.encode(): name for kind, name in _pairs(_MESSAGES).items()}
