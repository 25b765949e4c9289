package io.lowtide.engine.risk;

import io.lowtide.doubts.Dismissal;
import io.lowtide.doubts.Doubt;
import io.lowtide.engine.EarlyWork;
import io.lowtide.engine.Stage;
import io.lowtide.engine.StageContext;
import io.lowtide.engine.Timer;
import io.lowtide.engine.message.Envelope;
import io.lowtide.engine.message.EstimateBatch;
import io.lowtide.engine.message.NewDay;
import io.lowtide.engine.message.ToRisk;
import io.lowtide.ledger.Nav;
import io.lowtide.limits.Limit;
import io.lowtide.limits.LimitEvent;
import io.lowtide.market.Profile;
import io.lowtide.measures.Flag;
import io.lowtide.measures.PortfolioRisk;
import io.lowtide.portfolio.Portfolio;
import io.lowtide.portfolio.Portfolios;
import io.lowtide.portfolio.SuppliedCorrelations;
import java.time.Duration;
import java.util.List;

/**
 * Owns some portfolios and their limits, and sees the whole market. Limits are evaluated before and
 * after each fill, after each step of a load, and at each commit, which is the soonest that a
 * reader could see the result.
 */
public final class RiskStage implements Stage.Receiving<ToRisk> {
  /** How often an idle engine looks for a silent feed or a limit that has expired. */
  private static final Duration IDLE_CHECK = Duration.ofSeconds(1);

  private final StageContext context;
  private final TrackerStore trackers;
  private final RiskPublisher publisher;
  private final LimitPublisher limits;
  private final RiskEngine engine;
  private final Recorder recorder;
  private final MarketView market;
  private final BookKeeper books;
  private final MatrixAssembly matrix;
  private final LimitAuditor auditor;
  private final FeedAlerts feed;
  private final Heartbeat heartbeat;
  private final RiskLoads loads;
  private final InputDoubts doubts;
  private final RiskForgetting forgetting;
  private final Timer beats;
  private final EarlyWork early;
  private boolean started;

  public RiskStage(StageContext context) {
    this.context = context;
    trackers = new TrackerStore(context);
    publisher = new RiskPublisher(context, this::publish);
    limits = new LimitPublisher(context, trackers, this::hadEvent);
    engine =
        new RiskEngine(
            context.config().settings(),
            name -> context.partitionOf(name) == context.partition(),
            limits,
            publisher::changed);
    market = new MarketView(context, engine);
    recorder = new Recorder(context, engine, market);
    books = new BookKeeper(context, engine, recorder);
    trackers.restore(engine.limits());
    matrix = new MatrixAssembly(context, market::apply);
    auditor = new LimitAuditor(context);
    feed = new FeedAlerts(context, market);
    heartbeat = new Heartbeat(context);
    doubts = new InputDoubts(context, engine);
    forgetting = new RiskForgetting(context, engine, market, books, trackers, this::forget);
    loads = new RiskLoads(context, engine, market, books, matrix, recorder, new Alone());
    early = new EarlyWork(context, this::evaluateAndWrite);
    beats = context.timer(Timer.BEAT, () -> {});
    beats.set(true);
    context.timer(IDLE_CHECK, matrix::countSecond).set(true);
  }

  public Portfolios portfolios() {
    return engine.portfolios();
  }

  /** The time of the newest tick; {@link Nanos#NONE} with none. */
  public long marketTime() {
    return market.clock().marketTime();
  }

  public List<Limit> limitsInForce() {
    return engine.limits().inForce();
  }

  /** For a matrix that another engine has checked and factored. */
  public void use(SuppliedCorrelations correlations) {
    market.apply(correlations);
  }

  @Override
  public void receive(Envelope<ToRisk> envelope) {
    start();
    doubts.checkBacklog(loads.isReplaying());
    if (envelope.message() instanceof ToRisk.NewProfile each) {
      forgetting.keep(each.profile().symbol());
    }
    loads.receive(envelope);
  }

  /** Not while the stage is being made, when nothing can be sent. */
  private void start() {
    if (!started) {
      started = true;
      loads.catchUp();
      books.publishHoldings();
      books.applyArrivalsOfFormat1();
      books.removeRecordsOfOtherNetting();
    }
  }

  @Override
  public void beforeCommit() {
    start();
    loads.advance();
    evaluateAndWrite();
    recorder.beforeCommit(loads.isPlaying());
    early.committed();
    context.host().sawTick(marketTime());
    beats.set(
        publisher.hasWaiting()
            || limits.hasWaiting()
            || recorder.hasWaiting()
            || matrix.isFactoring());
  }

  private void evaluateAndWrite() {
    doubts.checkBacklog(loads.isReplaying());
    loads.catchUp();
    engine.evaluate();
    forgetting.advance(() -> loads.isAtRest() && !recorder.hasWaiting());
    if (!early.isDone()) {
      limits.publishDue();
      // Figures on the wrong correlations are not published.
      if (!matrix.isLoading()) {
        publisher.publishDue();
      }
      if (heartbeat.isDue()) {
        writeDashboard();
      }
    }
    if (context.partition() == 0) {
      loads.publishIncomplete();
    }
    trackers.save();
    market.save();
  }

  /** What concerns no one portfolio is written by the first partition alone. */
  private void writeDashboard() {
    limits.publishPeaks();
    doubts.publish(loads::doubtsOf);
    market.publishPriceClock();
    if (context.partition() == 0) {
      market.publishEstimates();
    }
    if (heartbeat.send(market.clock(), matrix.isLoading()) && context.partition() == 0) {
      feed.check();
    }
  }

  private void hadEvent(LimitEvent event) {
    publisher.hasten(event.status().limit().portfolio());
    recorder.event(event);
  }

  private void publish(Portfolio portfolio) {
    PortfolioRisk risk = portfolio.value();
    context
        .outputs()
        .portfolio(risk.with(Flag.of(Doubt.in(engine.awaitedBy(portfolio.name()).doubts()))));
    recorder.published(risk);
  }

  private void forget(Portfolio portfolio) {
    publisher.forget(portfolio);
    context.dashboard().forgetChart(portfolio.name());
  }

  /** Takes the messages that are no part of a load. */
  private final class Alone implements ToRisk.Handler {
    @Override
    public void estimates(EstimateBatch batch) {
      recorder.before(batch);
      market.hear(batch);
      loads.catchUp();
      market.apply(batch);
      early.arrived();
    }

    @Override
    public void profile(Profile profile) {
      recorder.before(profile);
      market.apply(profile);
    }

    @Override
    public void underlyingMinutes(ToRisk.UnderlyingMinutes minutes) {
      market.apply(minutes);
    }

    @Override
    public void holdings(ToRisk.Holdings holdings) {
      change(List.of(holdings), List.of());
    }

    @Override
    public void nav(Nav nav) {
      recorder.beforeLiveBooks(nav.time());
      books.state(nav);
    }

    @Override
    public void limit(Limit limit) {
      change(List.of(), List.of(limit));
    }

    @Override
    public void limitChange(ToRisk.LimitChange change) {
      auditor.take(change);
    }

    @Override
    public void matrixRow(ToRisk.MatrixRow row) {
      matrix.add(row);
    }

    @Override
    public void finishedMinutes(ToRisk.FinishedMinutes finished) {
      feed.take(finished);
    }

    @Override
    public void rejected(ToRisk.Rejected rejected) {
      doubts.take(rejected);
    }

    @Override
    public void dismissal(Dismissal dismissal) {
      doubts.take(dismissal);
    }

    @Override
    public void forgotten(List<String> symbols) {
      forgetting.take(symbols);
    }

    @Override
    public void newDay(NewDay begun) {
      forgetting.take(begun);
    }

    private void change(List<ToRisk.Holdings> holdings, List<Limit> records) {
      loads.catchUp();
      engine.evaluate();
      recorder.beforeLiveBooks(StepContents.newestOf(holdings));
      books.change(holdings, records);
    }
  }
}
