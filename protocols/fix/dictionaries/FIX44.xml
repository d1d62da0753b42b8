<fix type="FIX" major="4" minor="4" servicepack="0">
  <header>
    <field name="BeginString" required="Y" />
    <field name="BodyLength" required="Y" />
    <field name="MsgType" required="Y" />
    <field name="SenderCompID" required="Y" />
    <field name="TargetCompID" required="Y" />
    <field name="MsgSeqNum" required="Y" />
    <field name="SendingTime" required="Y" />
    <field name="SenderSubID" required="N" />
    <field name="TargetSubID" required="N" />
    <field name="PossDupFlag" required="N" />
    <field name="PossResend" required="N" />
    <field name="OrigSendingTime" required="N" />
    <field name="OnBehalfOfCompID" required="N" />
    <field name="OnBehalfOfSubID" required="N" />
    <field name="DeliverToCompID" required="N" />
    <field name="DeliverToSubID" required="N" />
    <field name="SenderLocationID" required="N" />
    <field name="TargetLocationID" required="N" />
    <field name="OnBehalfOfLocationID" required="N" />
    <field name="DeliverToLocationID" required="N" />
    <field name="LastMsgSeqNumProcessed" required="N" />
  </header>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin">
      <field name="TestReqID" required="N" />
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin">
      <field name="TestReqID" required="Y" />
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin">
      <field name="BeginSeqNo" required="Y" />
      <field name="EndSeqNo" required="Y" />
    </message>
    <message name="Reject" msgtype="3" msgcat="admin">
      <field name="RefSeqNum" required="Y" />
      <field name="RefTagID" required="N" />
      <field name="RefMsgType" required="N" />
      <field name="SessionRejectReason" required="N" />
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin">
      <field name="GapFillFlag" required="N" />
      <field name="NewSeqNo" required="Y" />
    </message>
    <message name="Logout" msgtype="5" msgcat="admin">
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
    <message name="Logon" msgtype="A" msgcat="admin">
      <field name="EncryptMethod" required="Y" />
      <field name="HeartBtInt" required="Y" />
      <field name="RawDataLength" required="N" />
      <field name="RawData" required="N" />
      <field name="ResetSeqNumFlag" required="N" />
      <field name="Username" required="N" />
      <field name="Password" required="N" />
      <field name="NextExpectedMsgSeqNum" required="N" />
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="HandlInst" required="N" />
      <field name="Symbol" required="Y" />
      <field name="SymbolSfx" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="TransactTime" required="N" />
      <field name="LocateReqd" required="N" />
      <group name="NoTradingSessions" required="N">
        <field name="TradingSessionID" required="N" />
      </group>
      <field name="Marketability" required="N" />
      <field name="CustomerType" required="N" />
      <field name="LocateBroker" required="N" />
      <field name="Price" required="N" />
      <field name="ExecInst" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireTime" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="PegOffsetValue" required="N" />
      <field name="DiscretionInst" required="N" />
      <field name="DiscretionOffsetValue" required="N" />
      <field name="DisplayRange" required="N" />
      <field name="DisplayInst" required="N" />
      <field name="CrossTradeFlag" required="N" />
      <field name="DisplayExecInst" required="N" />
      <field name="DisplayPrice" required="N" />
      <field name="DisplayPegDifference" required="N" />
      <field name="GroupId" required="N" />
      <field name="Account" required="N" />
      <field name="Rule80A" required="N" />
      <field name="OrderCapacity" required="N" />
      <field name="ExecBroker" required="N" />
      <field name="ClientID" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
      </group>
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="Y" />
      <field name="OrderID" required="N" />
      <field name="Symbol" required="Y" />
      <field name="SymbolSfx" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Account" required="N" />
      <field name="Rule80A" required="N" />
      <field name="OrderCapacity" required="N" />
      <field name="ExecBroker" required="N" />
      <field name="ClientID" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
      </group>
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="Y" />
      <field name="OrderID" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Symbol" required="Y" />
      <field name="SymbolSfx" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="TransactTime" required="N" />
      <field name="LocateReqd" required="N" />
      <group name="NoTradingSessions" required="N">
        <field name="TradingSessionID" required="N" />
      </group>
      <field name="Marketability" required="N" />
      <field name="CustomerType" required="N" />
      <field name="LocateBroker" required="N" />
      <field name="Price" required="N" />
      <field name="ExecInst" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireTime" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="PegOffsetValue" required="N" />
      <field name="DiscretionInst" required="N" />
      <field name="DiscretionOffsetValue" required="N" />
      <field name="DisplayRange" required="N" />
      <field name="DisplayInst" required="N" />
      <field name="CrossTradeFlag" required="N" />
      <field name="DisplayExecInst" required="N" />
      <field name="DisplayPrice" required="N" />
      <field name="DisplayPegDifference" required="N" />
      <field name="GroupId" required="N" />
      <field name="Account" required="N" />
      <field name="Rule80A" required="N" />
      <field name="OrderCapacity" required="N" />
      <field name="ExecBroker" required="N" />
      <field name="ClientID" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
      </group>
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
    <message name="PurgeRequest" msgtype="PQ" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="PurgeAction" required="Y" />
      <field name="Account" required="N" />
      <field name="ClientID" required="N" />
      <field name="Symbol" required="N" />
      <field name="SymbolSfx" required="N" />
      <field name="Side" required="N" />
      <field name="GroupId" required="N" />
      <field name="TransactTime" required="N" />
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app">
      <field name="OrderID" required="Y" />
      <field name="ClOrdID" required="N" />
      <field name="OrigClOrdID" required="N" />
      <field name="ExecID" required="Y" />
      <field name="ExecRefID" required="N" />
      <field name="ExecType" required="Y" />
      <field name="OrdStatus" required="Y" />
      <field name="OrdRejReason" required="N" />
      <field name="ExecRestatementReason" required="N" />
      <field name="Symbol" required="Y" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="N" />
      <field name="LastQty" required="N" />
      <field name="LastPx" required="N" />
      <field name="LeavesQty" required="Y" />
      <field name="CumQty" required="Y" />
      <field name="AvgPx" required="Y" />
      <field name="TransactTime" required="N" />
      <field name="LiquidityFlag" required="N" />
      <field name="Text" required="N" />
      <field name="Price" required="N" />
      <field name="ExecInst" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireTime" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="PegOffsetValue" required="N" />
      <field name="DiscretionInst" required="N" />
      <field name="DiscretionOffsetValue" required="N" />
      <field name="DisplayRange" required="N" />
      <field name="DisplayInst" required="N" />
      <field name="CrossTradeFlag" required="N" />
      <field name="DisplayExecInst" required="N" />
      <field name="DisplayPrice" required="N" />
      <field name="DisplayPegDifference" required="N" />
      <field name="GroupId" required="N" />
      <field name="Account" required="N" />
      <field name="Rule80A" required="N" />
      <field name="OrderCapacity" required="N" />
      <field name="ExecBroker" required="N" />
      <field name="ClientID" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
      </group>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app">
      <field name="OrderID" required="Y" />
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="Y" />
      <field name="OrdStatus" required="Y" />
      <field name="CxlRejResponseTo" required="Y" />
      <field name="CxlRejReason" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
    </message>
    <message name="PurgeResponse" msgtype="PR" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="PurgeAction" required="N" />
      <field name="PurgeResult" required="Y" />
      <field name="PurgeRejectText" required="N" />
      <field name="Account" required="N" />
      <field name="ClientID" required="N" />
      <field name="Symbol" required="N" />
      <field name="Side" required="N" />
      <field name="GroupId" required="N" />
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app">
      <field name="RefSeqNum" required="N" />
      <field name="RefMsgType" required="Y" />
      <field name="BusinessRejectRefID" required="N" />
      <field name="BusinessRejectReason" required="Y" />
      <field name="Text" required="N" />
      <field name="EncodedTextLen" required="N" />
      <field name="EncodedText" required="N" />
    </message>
  </messages>
  <trailer>
    <field name="SignatureLength" required="N" />
    <field name="Signature" required="N" />
    <field name="CheckSum" required="Y" />
  </trailer>
  <components />
  <fields>
    <field number="1" name="Account" type="STRING" />
    <field number="6" name="AvgPx" type="PRICE" />
    <field number="7" name="BeginSeqNo" type="SEQNUM" />
    <field number="8" name="BeginString" type="STRING" />
    <field number="9" name="BodyLength" type="LENGTH" />
    <field number="10" name="CheckSum" type="STRING" />
    <field number="11" name="ClOrdID" type="STRING" />
    <field number="14" name="CumQty" type="QTY" />
    <field number="16" name="EndSeqNo" type="SEQNUM" />
    <field number="17" name="ExecID" type="STRING" />
    <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING">
      <value enum="M" description="MIDPOINT_PEG" />
      <value enum="N" description="NO_PEG" />
      <value enum="P" description="MARKET_PEG" />
      <value enum="R" description="PRIMARY_PEG" />
      <value enum="f" description="INTERMARKET_SWEEP" />
      <value enum="B" description="TRADE_NOW" />
      <value enum="b" description="NO_TRADE_NOW" />
      <value enum="Q" description="MARKET_MAKER_PEG" />
      <value enum="I" description="INAV_PEG" />
      <value enum="y" description="TRADE_AT_ISO" />
    </field>
    <field number="19" name="ExecRefID" type="STRING" />
    <field number="21" name="HandlInst" type="CHAR">
      <value enum="1" description="AUTOMATED_PRIVATE" />
      <value enum="2" description="AUTOMATED_PUBLIC" />
      <value enum="3" description="MANUAL" />
    </field>
    <field number="31" name="LastPx" type="PRICE" />
    <field number="32" name="LastQty" type="QTY" />
    <field number="34" name="MsgSeqNum" type="SEQNUM" />
    <field number="35" name="MsgType" type="STRING" />
    <field number="36" name="NewSeqNo" type="SEQNUM" />
    <field number="37" name="OrderID" type="STRING" />
    <field number="38" name="OrderQty" type="QTY" />
    <field number="39" name="OrdStatus" type="CHAR">
      <value enum="0" description="NEW" />
      <value enum="1" description="PARTIALLY_FILLED" />
      <value enum="2" description="FILLED" />
      <value enum="4" description="CANCELED" />
      <value enum="8" description="REJECTED" />
    </field>
    <field number="40" name="OrdType" type="CHAR">
      <value enum="1" description="MARKET" />
      <value enum="2" description="LIMIT" />
      <value enum="P" description="PEGGED" />
    </field>
    <field number="41" name="OrigClOrdID" type="STRING" />
    <field number="43" name="PossDupFlag" type="BOOLEAN" />
    <field number="44" name="Price" type="PRICE" />
    <field number="45" name="RefSeqNum" type="SEQNUM" />
    <field number="47" name="Rule80A" type="CHAR" />
    <field number="49" name="SenderCompID" type="STRING" />
    <field number="50" name="SenderSubID" type="STRING" />
    <field number="52" name="SendingTime" type="UTCTIMESTAMP" />
    <field number="54" name="Side" type="CHAR">
      <value enum="1" description="BUY" />
      <value enum="2" description="SELL" />
      <value enum="3" description="BUY_MINUS" />
      <value enum="4" description="SELL_PLUS" />
      <value enum="5" description="SELL_SHORT" />
      <value enum="6" description="SELL_SHORT_EXEMPT" />
      <value enum="7" description="UNDISCLOSED" />
      <value enum="8" description="CROSS" />
      <value enum="9" description="CROSS_SHORT" />
    </field>
    <field number="55" name="Symbol" type="STRING" />
    <field number="56" name="TargetCompID" type="STRING" />
    <field number="57" name="TargetSubID" type="STRING" />
    <field number="58" name="Text" type="STRING" />
    <field number="59" name="TimeInForce" type="CHAR">
      <value enum="0" description="MARKET_HOURS" />
      <value enum="1" description="GOOD_TILL_CANCEL" />
      <value enum="2" description="ON_OPEN" />
      <value enum="3" description="IMMEDIATE_OR_CANCEL" />
      <value enum="4" description="FILL_OR_KILL" />
      <value enum="5" description="SYSTEM_HOURS" />
      <value enum="6" description="GOOD_TILL_TIME" />
      <value enum="7" description="ON_CLOSE" />
      <value enum="A" description="EXTENDED_HOURS" />
      <value enum="E" description="EXTENDED_CLOSE" />
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP" />
    <field number="65" name="SymbolSfx" type="STRING" />
    <field number="76" name="ExecBroker" type="STRING" />
    <field number="89" name="Signature" type="DATA" />
    <field number="93" name="SignatureLength" type="LENGTH" />
    <field number="95" name="RawDataLength" type="LENGTH" />
    <field number="96" name="RawData" type="DATA" />
    <field number="97" name="PossResend" type="BOOLEAN" />
    <field number="98" name="EncryptMethod" type="INT">
      <value enum="0" description="NONE" />
    </field>
    <field number="102" name="CxlRejReason" type="INT">
      <value enum="0" description="TOO_LATE" />
      <value enum="1" description="UNKNOWN_ORDER" />
      <value enum="2" description="VENUE_OPTION" />
      <value enum="6" description="DUPLICATE_CL_ORD_ID" />
    </field>
    <field number="103" name="OrdRejReason" type="INT">
      <value enum="0" description="VENUE_OPTION" />
      <value enum="1" description="UNKNOWN_SYMBOL" />
      <value enum="2" description="VENUE_CLOSED" />
      <value enum="3" description="EXCEEDS_LIMIT" />
    </field>
    <field number="108" name="HeartBtInt" type="INT" />
    <field number="109" name="ClientID" type="STRING" />
    <field number="110" name="MinQty" type="QTY" />
    <field number="111" name="MaxFloor" type="QTY" />
    <field number="112" name="TestReqID" type="STRING" />
    <field number="114" name="LocateReqd" type="BOOLEAN" />
    <field number="115" name="OnBehalfOfCompID" type="STRING" />
    <field number="116" name="OnBehalfOfSubID" type="STRING" />
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP" />
    <field number="123" name="GapFillFlag" type="BOOLEAN" />
    <field number="126" name="ExpireTime" type="UTCTIMESTAMP" />
    <field number="128" name="DeliverToCompID" type="STRING" />
    <field number="129" name="DeliverToSubID" type="STRING" />
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN" />
    <field number="142" name="SenderLocationID" type="STRING" />
    <field number="143" name="TargetLocationID" type="STRING" />
    <field number="144" name="OnBehalfOfLocationID" type="STRING" />
    <field number="145" name="DeliverToLocationID" type="STRING" />
    <field number="150" name="ExecType" type="CHAR">
      <value enum="0" description="NEW" />
      <value enum="4" description="CANCELED" />
      <value enum="5" description="REPLACED" />
      <value enum="8" description="REJECTED" />
      <value enum="D" description="RESTATED" />
      <value enum="F" description="TRADE" />
      <value enum="H" description="TRADE_BREAK" />
    </field>
    <field number="151" name="LeavesQty" type="QTY" />
    <field number="211" name="PegOffsetValue" type="PRICEOFFSET" />
    <field number="336" name="TradingSessionID" type="STRING" />
    <field number="354" name="EncodedTextLen" type="LENGTH" />
    <field number="355" name="EncodedText" type="DATA" />
    <field number="369" name="LastMsgSeqNumProcessed" type="SEQNUM" />
    <field number="371" name="RefTagID" type="INT" />
    <field number="372" name="RefMsgType" type="STRING" />
    <field number="373" name="SessionRejectReason" type="INT" />
    <field number="378" name="ExecRestatementReason" type="INT">
      <value enum="5" description="PARTIAL_DECLINE" />
    </field>
    <field number="379" name="BusinessRejectRefID" type="STRING" />
    <field number="380" name="BusinessRejectReason" type="INT" />
    <field number="386" name="NoTradingSessions" type="NUMINGROUP" />
    <field number="388" name="DiscretionInst" type="CHAR">
      <value enum="0" description="FROM_ORDER_PRICE" />
      <value enum="1" description="FROM_MARKET" />
      <value enum="2" description="FROM_PRIMARY" />
      <value enum="4" description="FROM_MIDPOINT" />
    </field>
    <field number="389" name="DiscretionOffsetValue" type="PRICEOFFSET" />
    <field number="434" name="CxlRejResponseTo" type="CHAR">
      <value enum="1" description="CANCEL" />
      <value enum="2" description="REPLACE" />
    </field>
    <field number="447" name="PartyIDSource" type="CHAR" />
    <field number="448" name="PartyID" type="STRING" />
    <field number="452" name="PartyRole" type="INT" />
    <field number="453" name="NoPartyIDs" type="NUMINGROUP" />
    <field number="528" name="OrderCapacity" type="CHAR" />
    <field number="532" name="PurgeRejectText" type="STRING" />
    <field number="553" name="Username" type="STRING" />
    <field number="554" name="Password" type="STRING" />
    <field number="789" name="NextExpectedMsgSeqNum" type="SEQNUM" />
    <field number="8020" name="DisplayRange" type="QTY" />
    <field number="9140" name="DisplayInst" type="CHAR">
      <value enum="Y" description="PRICE_TO_COMPLY" />
      <value enum="A" description="PRICE_TO_DISPLAY" />
      <value enum="N" description="HIDDEN" />
      <value enum="n" description="HIDDEN_TRADE_NOW" />
      <value enum="P" description="POST_ONLY" />
      <value enum="L" description="POST_ONLY_ATTRIBUTED" />
      <value enum="M" description="MIDPOINT" />
      <value enum="m" description="MIDPOINT_TRADE_NOW" />
      <value enum="W" description="MIDPOINT_POST_ONLY" />
      <value enum="C" description="CMO" />
      <value enum="c" description="CMO_POST_ONLY" />
      <value enum="I" description="IMBALANCE_ONLY" />
      <value enum="d" description="DIRECT_LISTING" />
      <value enum="O" description="RETAIL_1" />
      <value enum="T" description="RETAIL_2" />
      <value enum="Q" description="RETAIL_PRICE_IMPROVEMENT" />
      <value enum="B" description="MELO_AND_BOOK" />
    </field>
    <field number="9355" name="CrossTradeFlag" type="CHAR" />
    <field number="9391" name="DisplayExecInst" type="CHAR">
      <value enum="M" description="MIDPOINT_PEG" />
      <value enum="N" description="NO_PEG" />
      <value enum="P" description="MARKET_PEG" />
      <value enum="R" description="PRIMARY_PEG" />
    </field>
    <field number="9392" name="DisplayPrice" type="PRICE" />
    <field number="9395" name="Marketability" type="CHAR" />
    <field number="9396" name="DisplayPegDifference" type="PRICEOFFSET" />
    <field number="9882" name="LiquidityFlag" type="CHAR">
      <value enum="A" description="ADDED" />
      <value enum="J" description="ADDED_HIDDEN" />
      <value enum="k" description="ADDED_MIDPOINT" />
      <value enum="u" description="ADDED_RESERVE" />
      <value enum="R" description="REMOVED" />
      <value enum="m" description="REMOVED_MIDPOINT" />
      <value enum="n" description="MELO" />
      <value enum="C" description="CLOSING_CROSS" />
      <value enum="L" description="IMBALANCE_ONLY" />
      <value enum="X" description="ROUTED" />
      <value enum="O" description="OPENING_CROSS" />
      <value enum="M" description="OPENING_IMBALANCE_ONLY" />
      <value enum="K" description="HALT_CROSS" />
    </field>
    <field number="20006" name="CustomerType" type="CHAR" />
    <field number="20107" name="GroupId" type="INT" />
    <field number="21002" name="LocateBroker" type="STRING" />
    <field number="22202" name="PurgeAction" type="CHAR">
      <value enum="1" description="CANCEL" />
      <value enum="2" description="DISABLE" />
      <value enum="3" description="ENABLE" />
    </field>
    <field number="22203" name="PurgeResult" type="CHAR">
      <value enum="0" description="REFUSED" />
      <value enum="1" description="CANCELLED" />
      <value enum="2" description="DISABLED" />
      <value enum="3" description="ENABLED" />
    </field>
  </fields>
</fix>
