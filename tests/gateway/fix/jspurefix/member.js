// A member on jspurefix: node member.js PORT LOGIN BEGIN_STRING. It watches XYZ, rests a bid, sells
// into it, and prints each application message as jspurefix parsed it, one line of JSON each.
require('reflect-metadata')
const { AsciiSession, EmptyLogFactory, SessionLauncher } = require('jspurefix')

const [port, login, version] = process.argv.slice(2)
const is44 = version === 'FIX.4.4'
const stock = is44 ? { Instrument: { Symbol: 'XYZ' } } : { Symbol: 'XYZ' }
const kinds = { NoMDEntryTypes: ['0', '1', '2'].map((MDEntryType) => ({ MDEntryType })) }
const symbols = { NoRelatedSym: [stock] }

function order (ClOrdID, Side, OrderQty) {
  const size = is44 ? { OrderQtyData: { OrderQty } } : { OrderQty }
  const terms = { HandlInst: '1', OrdType: '2', Price: 10.25, TransactTime: new Date() }
  return { ClOrdID, Side, ...stock, ...size, ...terms }
}

class Member extends AsciiSession {
  onReady () {
    this.refreshes = 0
    const groups = is44 ? { MDReqGrp: kinds, InstrmtMDReqGrp: symbols } : { ...kinds, ...symbols }
    const request = { MDReqID: 'M', SubscriptionRequestType: '1', MarketDepth: 0, MDUpdateType: 1 }
    this.send('V', { ...request, ...groups })
  }

  onApplicationMsg (kind, view) {
    console.log(JSON.stringify({ kind, ...view.toObject() }))
    if (kind === 'W') this.send('D', order('BUY', '1', 300))
    else if (kind === 'X' && ++this.refreshes === 1) this.send('D', order('SELL', '2', 100))
    else if (kind !== '8') this.done()
  }

  onEncoded (kind, text) {
    if (kind === '3') console.log(JSON.stringify({ kind, text }))
  }

  onDecoded (kind, text) {
    this.onEncoded(kind, text)
  }

  onLogon () { return true }
  onStopped () {}
}

class Launcher extends SessionLauncher {
  makeFactory () {
    return { makeSession: (config) => new Member(config) }
  }
}

const application = {
  type: 'initiator',
  name: 'member',
  protocol: 'ascii',
  tcp: { host: '127.0.0.1', port: Number(port) },
  dictionary: is44 ? 'qf44' : 'qf42'
}
const names = { BeginString: version, SenderCompId: login, TargetCompID: 'NQPX' }
new Launcher({ application, HeartBtInt: 30, ...names }, null, new EmptyLogFactory())
  .run()
  .then(() => process.exit(0), (error) => { console.error(error); process.exit(1) })
