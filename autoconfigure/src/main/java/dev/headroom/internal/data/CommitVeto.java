package dev.headroom.internal.data;

import dev.headroom.internal.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

/**
 * Makes every transaction manager roll back where a stopped request would commit. That happens when a library has
 * wrapped the error in a checked exception, or the application has caught it. Clean-up that begins a transaction of its
 * own may commit it.
 */
public final class CommitVeto implements BeanPostProcessor {

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof ConfigurableTransactionManager manager) {
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(new Listener());
            manager.setTransactionExecutionListeners(listeners);
        }
        return bean;
    }

    private static final class Listener implements TransactionExecutionListener {
        @Override
        public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
            Checkpoint.began(transaction);
        }

        @Override
        public void beforeCommit(TransactionExecution transaction) {
            Checkpoint.committing(transaction, !transaction.isReadOnly());
        }
    }
}
