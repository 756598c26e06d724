package dev.headroom.fit.tomcat;

import java.lang.ref.WeakReference;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;

/** A plain Tomcat that deploys a WAR, sends it one request, undeploys it, and says whether its classes went. */
public final class WarHost {

    private WarHost() {}

    private record Evictor(String text) {}

    public static void main(String[] args) throws Exception {
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(args[0]);
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        tomcat.setAddDefaultWebXmlToWebapp(false);
        tomcat.getHost();
        tomcat.start();
        WeakReference<ClassLoader> loader = deployAndUndeploy(tomcat, args[0] + "/war");
        // Tomcat renews its threads after an undeploy, since they may hold thread-local values of any library.
        tomcat.getConnector().stop();
        // JDK 17 caches the last record class whose methods it generated, which on Boot 3 is one of Boot's own.
        System.out.println(new Evictor("") + " "
                + Set.of(new Evictor(""), new Evictor("other"), new Evictor("third"))
                        .contains(new Evictor("")));
        for (int i = 0; i < 50 && !loader.refersTo(null); i++) {
            System.gc();
            Thread.sleep(100);
        }
        System.out.println("GcActivity: " + loader.refersTo(null));
        System.exit(0);
    }

    private static WeakReference<ClassLoader> deployAndUndeploy(Tomcat tomcat, String war) throws Exception {
        FutureTask<WeakReference<ClassLoader>> task = new FutureTask<>(() -> {
            Context context = tomcat.addWebapp("/war", war);
            URI hello = URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/war/hello");
            System.out.println("Status: " + ((HttpURLConnection) hello.toURL().openConnection()).getResponseCode());
            WeakReference<ClassLoader> loader =
                    new WeakReference<>(context.getLoader().getClassLoader());
            tomcat.getHost().removeChild(context);
            return loader;
        });
        new Thread(task).start();
        return task.get();
    }
}
