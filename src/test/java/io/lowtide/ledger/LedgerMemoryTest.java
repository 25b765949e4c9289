package io.lowtide.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowtide.engine.ledger.StoredLedger;
import io.lowtide.engine.memory.HeapStorage;
import io.lowtide.math.Rescaling;
import java.util.List;
import org.junit.jupiter.api.Test;

class LedgerMemoryTest {
  /** A balance of format 1 is read with its newest time as that of its first fill. */
  @Test
  void aSplitOrAPositionRecordAmongTheForgottenFillsOfFormat1IsNoticed() {
    LedgerRecords records = new StoredLedger(new HeapStorage());
    Ledger ledger = new Ledger(records, time -> 0);
    ledger.apply(new Fill(10, "F1", 0, "book", "A", 100));
    ledger.apply(new Fill(20, "F2", 0, "book", "A", 5));
    records.putBalance("book", "A", records.balance("book", "A").withFirstFillAt(20));

    LedgerMemory memory = new LedgerMemory(records, time -> 0);
    memory.forget("book", "A", 30, Rescaling.NONE);
    ShareChanges split = new ShareChanges("A", new Rescaling(List.of(new Rescaling.Step(15, 2))));
    assertThat(memory.sumsUpsetBy(split, Rescaling.NONE)).hasSize(1);
    assertThat(memory.judge(new Position(15, "book", "A", 0)))
        .isEqualTo(LedgerMemory.Answer.REFUSE);
  }
}
