package io.lowtide.web.api.limits;

import io.javalin.http.HttpStatus;
import io.lowtide.config.AccessSettings.Right;
import io.lowtide.config.UserText;
import io.lowtide.limits.Limit;
import io.lowtide.web.access.Caller;
import io.lowtide.web.access.Refusal;
import io.lowtide.web.view.LimitVersion;
import io.lowtide.web.view.ReadModel;
import io.lowtide.web.view.ScopedView;
import java.util.List;

/** What one caller may see of the limits, and do to them. */
record LimitRights(ReadModel view, Caller caller) {
  /** The records that are on the caller's portfolios, and those of patterns that match one. */
  List<Limit> visible(LimitVersion limit) {
    return limit.records().stream()
        .filter(new ScopedView(view, caller.scope(Right.READ))::sees)
        .toList();
  }

  /** Whether it exists, and the caller may see nothing of it. */
  boolean isHidden(LimitVersion limit) {
    return !limit.records().isEmpty() && visible(limit).isEmpty();
  }

  boolean may(Right needed, LimitVersion limit) {
    return limit.records().stream().allMatch(record -> caller.may(needed, record.portfolio()));
  }

  /** The limit as the caller knows it: a hidden one does not exist. */
  LimitVersion known(String id) {
    LimitVersion limit = view.limits().version(id);
    return isHidden(limit) ? new LimitVersion(id, 0, List.of(), null) : limit;
  }

  /** Ids are shared by all desks, so that a hidden limit's is taken is all that is said of it. */
  void requireChange(LimitVersion limit) {
    String id = UserText.quote(limit.id());
    if (isHidden(limit)) {
      throw new Refusal(HttpStatus.CONFLICT, "id " + id + " is already in use; choose another");
    }
    if (!may(Right.CHANGE, limit)) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "%s has no right to change the limit %s".formatted(caller.name(), id));
    }
  }
}
