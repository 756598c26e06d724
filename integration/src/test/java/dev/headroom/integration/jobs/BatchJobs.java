package dev.headroom.integration.jobs;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.core.configuration.annotation.JobScope;
import org.springframework.batch.core.configuration.support.MapJobRegistry;
import org.springframework.batch.core.configuration.support.ScopeConfiguration;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.launch.support.TaskExecutorJobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JdbcJobRepositoryFactoryBean;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.item.ExecutionContext;
import org.springframework.batch.infrastructure.item.support.AbstractItemCountingItemStreamItemReader;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.PlatformTransactionManager;

/** Batch jobs that store orders in chunks and skip any failure. They differ in where and how their step is built. */
@EnableAsync
@Configuration(proxyBeanMethods = false)
@Import({ScopeConfiguration.class, BatchJobs.Launcher.class})
class BatchJobs {

    static final int CHUNK = 10;

    private final BeanFactory beans;
    private final PlatformTransactionManager transactions;
    private final Orders orders;
    private final JobRepository repository;

    private volatile List<String> input = List.of();

    BatchJobs(BeanFactory beans, DataSource database, PlatformTransactionManager transactions, Orders orders)
            throws Exception {
        this.beans = beans;
        this.transactions = transactions;
        this.orders = orders;
        new ResourceDatabasePopulator(new ClassPathResource("org/springframework/batch/core/schema-h2.sql"))
                .execute(database);
        JdbcJobRepositoryFactoryBean factory = new JdbcJobRepositoryFactoryBean();
        factory.setDataSource(database);
        factory.setTransactionManager(transactions);
        factory.afterPropertiesSet();
        this.repository = factory.getObject();
    }

    /** Runs a job on this thread, or restarts it if it has failed. */
    JobExecution run(String job, List<String> items) {
        input = items;
        try {
            TaskExecutorJobOperator operator = new TaskExecutorJobOperator();
            operator.setJobRepository(repository);
            operator.setJobRegistry(new MapJobRegistry());
            operator.afterPropertiesSet();
            return operator.start(beans.getBean(job, Job.class), new JobParameters());
        } catch (Exception failure) {
            throw new IllegalStateException("Could not launch " + job, failure);
        }
    }

    JobExecution lastExecution(String job) {
        return repository.getLastJobExecution(job, new JobParameters());
    }

    @Bean
    Job inlineStep() {
        return new JobBuilder("inlineStep", repository)
                .start(step("inlineStepOrders"))
                .build();
    }

    /** The only kind of chunk step in Spring Batch 5. */
    @Bean
    @SuppressWarnings("removal")
    Job taskletStep() {
        Step step = new StepBuilder("taskletStepOrders", repository)
                .<String, String>chunk(CHUNK, transactions)
                .reader(new Reader())
                .processor(this::process)
                .writer(chunk -> {})
                .faultTolerant()
                .skipPolicy((failure, skips) -> true)
                .build();
        return new JobBuilder("taskletStep", repository).start(step).build();
    }

    @Bean
    Job inFlow() {
        return new JobBuilder("inFlow", repository)
                .flow(step("inFlowOrders"))
                .end()
                .build();
    }

    @Bean
    Job partitioned() {
        Step manager = new StepBuilder("manager", repository)
                .partitioner("worker", size -> Map.of("only", new ExecutionContext()))
                .step(step("partitionedOrders"))
                .build();
        return new JobBuilder("partitioned", repository).start(manager).build();
    }

    @Bean
    Job jobScoped(Step jobScopedOrders) {
        return new JobBuilder("jobScoped", repository).start(jobScopedOrders).build();
    }

    @Bean
    @JobScope
    Step jobScopedOrders() {
        return step("jobScopedOrders");
    }

    private Step step(String name) {
        return new StepBuilder(name, repository)
                .<String, String>chunk(CHUNK)
                .transactionManager(transactions)
                .reader(new Reader())
                .processor(this::process)
                .writer(chunk -> {})
                .faultTolerant()
                .skipPolicy((failure, skips) -> true)
                .build();
    }

    /** Wraps whatever is thrown, as many libraries do, so that a stop reaches the skip policy. */
    private String process(String order) {
        try {
            orders.store(order);
            return order;
        } catch (RuntimeException | Error failure) {
            throw new IllegalArgumentException("Bad order", failure);
        }
    }

    private final class Reader extends AbstractItemCountingItemStreamItemReader<String> {

        Reader() {
            setName("orders");
        }

        @Override
        protected @Nullable String doRead() {
            int index = getCurrentItemCount() - 1;
            return index < input.size() ? input.get(index) : null;
        }

        @Override
        protected void doOpen() {}

        @Override
        protected void doClose() {}
    }

    static class Launcher {
        private final BatchJobs jobs;

        Launcher(BatchJobs jobs) {
            this.jobs = jobs;
        }

        @Async
        public CompletableFuture<JobExecution> launch(String job, List<String> items) {
            return CompletableFuture.completedFuture(jobs.run(job, items));
        }
    }
}
