package io.lowtide.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** What can go wrong. Each leaves two or three engines running, or on their way up. */
enum Fault {
  KILL_AND_RESTART {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      victim.kill();
      victim.start();
    }
  },
  KILL_AND_WIPE {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      victim.kill();
      victim.wipe();
      victim.start();
    }
  },
  KILL_AND_REPLACE {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      List<Fleet.Seat> vacant = fleet.vacant();
      victim.kill();
      vacant.forEach(Fleet.Seat::start);
    }
  },
  PAUSE_PAST_SESSION_TIMEOUT {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      Fleet.pause(victim.process);
    }
  },
  PAUSE_BROKER {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      fleet.pauseBroker();
    }
  },
  KILL_AND_RESTART_BROKER {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      fleet.killAndRestartBroker();
    }
  },
  ADD_OR_REMOVE {
    @Override
    void strike(Fleet fleet, Fleet.Seat victim) {
      if (fleet.vacant().isEmpty()) {
        victim.stop();
      } else {
        fleet.vacant().get(0).start();
      }
    }
  };

  abstract void strike(Fleet fleet, Fleet.Seat victim);

  /** Each of the kinds once in each round, in a seeded order. */
  static List<Fault> schedule(List<Fault> kinds, int count, Random random) {
    List<Fault> faults = new ArrayList<>();
    while (faults.size() < count) {
      List<Fault> round = new ArrayList<>(kinds);
      Collections.shuffle(round, random);
      faults.addAll(round);
    }
    return faults.subList(0, count);
  }
}
